/** What a page says of an upload: that a file is really empty, or why a body will not be shown. */
export type UploadNote = { emptyFile: string } | { url: string; withheld: string };

/**
 * Runs in the page, from its source text. Chromium shows a route the bytes of a Blob, but not those
 * of a file on disk, so each file is sent as a Blob with the same content, name and type.
 */
export function uploadScript(binding: string): void {
  /** A body reaches the test as one message, and a much larger one would close the browser. */
  const MAX_BYTES = 50 * 1024 * 1024;
  const STREAMED = 'a body that is a ReadableStream. Send a Blob in this test';
  const TOO_LARGE = 'a file over 50 MB. Upload a smaller file';

  const installed = Symbol.for(binding);
  if (installed in window) return;
  Reflect.defineProperty(window, installed, { value: true });

  function report(note: UploadNote): void {
    const call = Reflect.get(window, binding) as ((note: UploadNote) => Promise<void>) | undefined;
    call?.(note).catch(() => undefined);
  }

  function reportWithheld(target: unknown, withheld: string): void {
    if (!URL.canParse(String(target), document.baseURI)) return;
    report({ url: new URL(String(target), document.baseURI).href.replace(/#.*/, ''), withheld });
  }

  // By tag, since a value from another frame is not an instance of this frame's class.
  const is = (tag: string, value: unknown): boolean =>
    Object.prototype.toString.call(value) === `[object ${tag}]`;

  function copyOf(file: File, name = file.name): File {
    return new File([file], name, { type: file.type, lastModified: file.lastModified });
  }

  function entriesOf(form: FormData): [string, string | File][] {
    const entries = [...form];
    const size = entries.reduce((sum, [, value]) => sum + ((value as Partial<File>).size ?? 0), 0);
    return entries.map(([key, value]) => {
      if (typeof value === 'string') return [key, value];
      // A file from a folder is sent under its path.
      const name = value.webkitRelativePath || value.name;
      if (value.size === 0) report({ emptyFile: name });
      return [key, size > MAX_BYTES ? value : copyOf(value, name)];
    });
  }

  function fill(form: FormData, entries: [string, string | File][]): FormData {
    for (const [key] of entries) form.delete(key);
    for (const [key, value] of entries) form.append(key, value);
    return form;
  }

  const copyOfForm = (form: FormData): FormData => fill(new FormData(), entriesOf(form));

  /** `fetch` shows a file that is the whole body without help. */
  function withReadableBody(init: RequestInit | undefined): unknown {
    if (!is('FormData', init?.body)) return init;
    const copy = { ...init, body: copyOfForm(init?.body as FormData) };
    return Object.setPrototypeOf(copy, Reflect.getPrototypeOf(init as object));
  }

  function forXhrOrBeacon(url: unknown, body: unknown): unknown {
    if (is('FormData', body)) return copyOfForm(body as FormData);
    if (!is('File', body)) return body;
    if ((body as File).size <= MAX_BYTES) return copyOf(body as File);
    reportWithheld(url, TOO_LARGE);
    return body;
  }

  /** A Proxy keeps the function looking native. */
  function rewriteArguments(
    owner: object,
    name: string,
    rewrite: (args: never, self: never) => unknown[],
  ): void {
    const apply = (target: () => unknown, self: never, args: never): unknown =>
      Reflect.apply(target, self, rewrite(args, self));
    Reflect.set(owner, name, new Proxy(Reflect.get(owner, name) as () => unknown, { apply }));
  }

  function aroundConstructor(
    name: 'Request' | 'FormData',
    around: (args: never, construct: (args: unknown[]) => object) => object,
  ): void {
    const constructor = new Proxy(window[name], {
      construct: (target, given, newTarget) =>
        around(given as never, (args) => Reflect.construct(target, args, newTarget) as object),
    });
    Reflect.set(window, name, constructor);
    Reflect.set(constructor.prototype, 'constructor', constructor);
  }

  type FetchArguments = [input: unknown, init?: RequestInit];
  const streamed = new WeakSet<object>();
  const isStreamed = ([input, init]: FetchArguments): boolean =>
    init?.body ? is('ReadableStream', init.body) : streamed.has(input as object);
  const forFetch = (args: FetchArguments): unknown[] =>
    args.map((argument, index) => (index === 1 ? withReadableBody(args[1]) : argument));

  aroundConstructor('Request', (args: FetchArguments, construct) => {
    const request = construct(forFetch(args));
    if (isStreamed(args)) streamed.add(request);
    return request;
  });
  Request.prototype.clone = new Proxy(Reflect.get(Request.prototype, 'clone'), {
    apply(clone, request: Request) {
      const copy = clone.call(request);
      if (streamed.has(request)) streamed.add(copy);
      return copy;
    },
  });
  rewriteArguments(window, 'fetch', (args: FetchArguments) => {
    const [input] = args;
    if (isStreamed(args)) reportWithheld(input instanceof Request ? input.url : input, STREAMED);
    return forFetch(args);
  });

  const urls = new WeakMap<object, unknown>();
  rewriteArguments(XMLHttpRequest.prototype, 'open', (args: unknown[], xhr: object) => {
    urls.set(xhr, args[1]);
    return args;
  });
  rewriteArguments(XMLHttpRequest.prototype, 'send', (args: unknown[], xhr: object) =>
    args.map((body) => forXhrOrBeacon(urls.get(xhr), body)),
  );
  rewriteArguments(Navigator.prototype, 'sendBeacon', (args: unknown[]) =>
    args.map((argument, index) => (index === 1 ? forXhrOrBeacon(args[0], argument) : argument)),
  );

  // A name that the app gives goes before the path, and the entry would not show that it gave one.
  for (const method of ['append', 'set']) {
    rewriteArguments(FormData.prototype, method, (args: [string, Partial<File>?, string?]) => {
      const [key, file, name] = args;
      return name !== undefined && file?.webkitRelativePath
        ? [key, copyOf(file as File), name]
        : args;
    });
  }

  // `new FormData(form)` fires the same event as a submit, and its files must stay the app's own.
  let constructing = 0;
  aroundConstructor('FormData', (args: unknown[], construct) => {
    constructing++;
    try {
      return construct(args);
    } finally {
      constructing--;
    }
  });
  addEventListener('formdata', ({ formData }) => {
    if (constructing === 0) fill(formData, entriesOf(formData));
  });
}
