import type { Body } from './encode-body.ts';
import { parseHttpUrl } from './endpoint.ts';
import type { Settings } from './options.ts';
import { withoutFetchTimeouts } from './private-hooks.ts';

const MAX_REDIRECTS = 5;

/**
 * Sends a request, and follows only the redirects that repeat it. By default, `fetch` answers
 * a 302 with an empty GET, whose 200 looks like delivery.
 */
export async function fetchKeepingBody(
  settings: Settings,
  body: Body,
  idempotencyKey: string,
  signal: AbortSignal,
  onRedirect: (url: URL) => void,
): Promise<Response> {
  const { method } = settings;
  let { url } = settings;
  for (let redirects = 0; ; redirects++) {
    // Any of the user's headers can be a credential, so none goes to another origin.
    const headers = new Headers(url.origin === settings.url.origin ? settings.headers : {});
    headers.set('content-type', settings.headers.get('content-type') ?? body.contentType);
    headers.set('idempotency-key', idempotencyKey);
    if (settings.gzip) headers.set('content-encoding', 'gzip');

    const init = { method, headers, body: body.data, signal, redirect: 'manual' } as const;
    const response = await fetch(url.href, { ...init, ...withoutFetchTimeouts() });
    const next = redirects < MAX_REDIRECTS ? repeatAt(response, url) : undefined;
    if (!next) return response;
    response.body?.cancel().catch(() => undefined);
    onRedirect((url = next));
  }
}

function repeatAt({ status, headers }: Response, from: URL): URL | undefined {
  const location = headers.get('location');
  if (!location || (status !== 307 && status !== 308)) return undefined;
  const url = parseHttpUrl(location, from);
  // fetch refuses a URL with credentials, and quotes it whole.
  return url?.username || url?.password ? undefined : url;
}
