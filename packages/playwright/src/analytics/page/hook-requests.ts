import type { CapturedRequest, PlainResponse, RequestForwarder } from './protocol.ts';

/** Passes to the forwarder what `sendBeacon`, `fetch` and XMLHttpRequest send to a tracker. */
export function hookRequests(forwarder: RequestForwarder, bodies: WeakMap<object, unknown>): void {
  /** A beacon never says that it has arrived, so its copy is kept for this long. */
  const BEACON_BACKUP_MS = 1000;
  const MAX_KEEPALIVE_BYTES = 64 * 1024;
  const later = setTimeout.bind(window);

  /** Nothing, if the request is not a tracker's or its body is a stream. */
  function capture(
    target: unknown,
    method: string,
    init: HeadersInit | undefined,
    body: unknown,
  ): CapturedRequest | undefined {
    if (body instanceof ReadableStream || !URL.canParse(String(target), document.baseURI)) return;
    const url = new URL(String(target), document.baseURI).href.replace(/#.*/, '');
    const { patterns } = forwarder.settings;
    if (!patterns.some(({ source, flags }) => new RegExp(source, flags).test(url))) return;
    const content = (body ?? null) as CapturedRequest['body'];
    const headers = [...new Response(content, { headers: init }).headers];
    const plain = bodies.get(content as object) as CapturedRequest['body'] | undefined;
    return { url, method: method.toUpperCase(), headers, body: plain ?? content };
  }

  function isTooLargeToKeepAlive({ body }: CapturedRequest): boolean {
    if (body === null || body instanceof FormData) return false;
    const part = body instanceof URLSearchParams ? String(body) : body;
    return new Blob([part]).size > MAX_KEEPALIVE_BYTES;
  }

  /** Nothing for a call that the browser refuses: the app must see that, and no event is sent. */
  function captureFetch(
    input: unknown,
    init: RequestInit | undefined,
  ): CapturedRequest | undefined {
    const request = input instanceof Request ? input : undefined;
    try {
      const captured = capture(
        request?.url ?? input,
        init?.method ?? request?.method ?? 'GET',
        init?.headers ?? request?.headers,
        init?.body ?? (request && (bodies.get(request) ?? request.body)),
      );
      if (!captured || request?.bodyUsed) return undefined;
      const { signal, keepalive } = new Request(request?.clone() ?? captured.url, init);
      return signal.aborted || (keepalive && isTooLargeToKeepAlive(captured))
        ? undefined
        : captured;
    } catch {
      return undefined;
    }
  }

  /** A Proxy keeps the function looking native, which some SDKs check. */
  function wrap(
    owner: object,
    name: string,
    hook: (self: never, args: never, proceed: () => unknown) => unknown,
  ): void {
    const apply = (target: () => unknown, self: never, args: never): unknown =>
      hook(self, args, () => Reflect.apply(target, self, args));
    Reflect.set(owner, name, new Proxy(Reflect.get(owner, name) as () => unknown, { apply }));
  }

  wrap(Navigator.prototype, 'sendBeacon', (_, [url, body]: unknown[], proceed) => {
    const captured = capture(url, 'POST', undefined, body);
    if (!captured || isTooLargeToKeepAlive(captured)) return proceed();
    if (forwarder.mustForward()) {
      void forwarder.forward(captured);
      return true;
    }
    const isQueued = proceed();
    if (isQueued) later(forwarder.keepBackup(captured), BEACON_BACKUP_MS);
    return isQueued;
  });

  wrap(window, 'fetch', (_, [input, init]: [unknown, RequestInit?], proceed) => {
    const captured = captureFetch(input, init);
    if (!captured) return proceed();
    if (forwarder.mustForward()) {
      return forwarder
        .forward(captured)
        .then(({ text, ...rest }) =>
          Object.defineProperty(new Response(text || null, rest), 'url', { value: captured.url }),
        );
    }
    return (proceed() as Promise<Response>).finally(forwarder.keepBackup(captured));
  });

  type Xhr = XMLHttpRequest;
  interface Opened {
    method: string;
    url: unknown;
    isAsync: boolean;
    headers: [string, string][];
    /** The properties that `finish` has put on the object. */
    overrides: string[];
  }
  const opened = new WeakMap<Xhr, Opened>();
  wrap(XMLHttpRequest.prototype, 'open', (xhr: Xhr, args: unknown[], proceed) => {
    for (const key of opened.get(xhr)?.overrides ?? []) Reflect.deleteProperty(xhr, key);
    const [method, url] = args;
    const isAsync = args.length < 3 || Boolean(args[2]);
    opened.set(xhr, { method: String(method), url, isAsync, headers: [], overrides: [] });
    return proceed();
  });
  wrap(
    XMLHttpRequest.prototype,
    'setRequestHeader',
    (xhr: Xhr, pair: [string, string], proceed) => {
      proceed();
      opened.get(xhr)?.headers.push(pair);
    },
  );
  wrap(XMLHttpRequest.prototype, 'send', (xhr: Xhr, [body]: unknown[], proceed) => {
    const request = opened.get(xhr);
    const content = /^(?:GET|HEAD)$/i.test(request?.method ?? '') ? null : body;
    const captured = request && capture(request.url, request.method, request.headers, content);
    // A synchronous request cannot wait for the test's answer, so it is left to the route.
    if (captured && request.isAsync && forwarder.mustForward()) {
      void forwarder.forward(captured).then((answer) => {
        if (opened.get(xhr) === request) finish(xhr, request, captured.url, answer);
      });
      return;
    }
    if (captured) xhr.addEventListener('loadend', forwarder.keepBackup(captured));
    proceed();
  });

  function responseOf({ responseType }: Xhr, text: string): unknown {
    if (responseType === 'arraybuffer') return new TextEncoder().encode(text).buffer;
    if (responseType === 'blob') return new Blob([text]);
    if (responseType !== 'json') return text;
    try {
      return JSON.parse(text);
    } catch {
      return null;
    }
  }

  function finish(
    xhr: Xhr,
    request: Opened,
    url: string,
    { status, headers, text }: PlainResponse,
  ): void {
    const state = {
      readyState: xhr.DONE,
      status,
      response: responseOf(xhr, text),
      responseText: text,
      responseURL: url,
      getResponseHeader: (name: string) => new Headers(headers).get(name),
      getAllResponseHeaders: () => headers.map(([name, value]) => `${name}: ${value}\r\n`).join(''),
    };
    request.overrides = Object.keys(state);
    for (const [key, value] of Object.entries(state)) {
      Object.defineProperty(xhr, key, { value, configurable: true });
    }
    for (const type of ['readystatechange', 'load', 'loadend']) {
      xhr.dispatchEvent(new ProgressEvent(type));
    }
  }
}
