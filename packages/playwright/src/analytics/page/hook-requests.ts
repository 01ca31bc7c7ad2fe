import type { Answer, Outbox, Parcel } from './protocol.ts';

/** Shows the outbox what `sendBeacon`, `fetch` and XMLHttpRequest send to a tracker. */
export function hookRequests(outbox: Outbox, bodies: WeakMap<object, unknown>): void {
  /** A beacon never says that it has arrived, so its copy is kept for this long. */
  const BEACON_INSURANCE_MS = 1000;
  const later = setTimeout.bind(window);

  /** Nothing, if the request is not a tracker's or its body is a stream. */
  function parcelOf(
    target: unknown,
    method: string,
    init: HeadersInit | undefined,
    body: unknown,
  ): Parcel | undefined {
    if (body instanceof ReadableStream || !URL.canParse(String(target), document.baseURI)) return;
    const url = new URL(String(target), document.baseURI).href.replace(/#.*/, '');
    const { patterns } = outbox.settings;
    if (!patterns.some(({ source, flags }) => new RegExp(source, flags).test(url))) return;
    const content = (body ?? null) as Parcel['body'];
    const headers = [...new Response(content, { headers: init }).headers];
    const plain = bodies.get(content as object) as Parcel['body'] | undefined;
    return { url, method: method.toUpperCase(), headers, body: plain ?? content };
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
    const parcel = parcelOf(url, 'POST', undefined, body);
    if (!parcel) return proceed();
    if (outbox.mustTake()) {
      void outbox.take(parcel);
      return true;
    }
    const isQueued = proceed();
    if (isQueued) later(outbox.insure(parcel), BEACON_INSURANCE_MS);
    return isQueued;
  });

  wrap(window, 'fetch', (_, [input, init]: [unknown, RequestInit?], proceed) => {
    const request = input instanceof Request ? input : undefined;
    const parcel = parcelOf(
      request?.url ?? input,
      init?.method ?? request?.method ?? 'GET',
      init?.headers ?? request?.headers,
      init?.body ?? (request && (bodies.get(request) ?? request.body)),
    );
    if (!parcel) return proceed();
    if (outbox.mustTake()) {
      return outbox.take(parcel).then(({ text, ...rest }) => new Response(text || null, rest));
    }
    return (proceed() as Promise<Response>).finally(outbox.insure(parcel));
  });

  type Xhr = XMLHttpRequest;
  const opened = new WeakMap<Xhr, { method: string; url: unknown; headers: [string, string][] }>();
  wrap(XMLHttpRequest.prototype, 'open', (xhr: Xhr, [method, url]: [string, unknown], proceed) => {
    opened.set(xhr, { method, url, headers: [] });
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
    const parcel = request && parcelOf(request.url, request.method, request.headers, body);
    if (parcel && outbox.mustTake()) {
      void outbox.take(parcel).then((answer) => {
        finish(xhr, answer);
      });
      return;
    }
    if (parcel) xhr.addEventListener('loadend', outbox.insure(parcel));
    proceed();
  });

  function finish(xhr: Xhr, { status, text }: Answer): void {
    const response: unknown = xhr.responseType === 'json' ? JSON.parse(text || 'null') : text;
    const state = { readyState: xhr.DONE, status, response, responseText: text };
    for (const [key, value] of Object.entries(state)) {
      Object.defineProperty(xhr, key, { value, configurable: true });
    }
    for (const type of ['readystatechange', 'load', 'loadend']) {
      xhr.dispatchEvent(new ProgressEvent(type));
    }
  }
}
