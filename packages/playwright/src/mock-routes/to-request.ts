import type { Request as PageRequest } from '@playwright/test';

/** A page's request as the standard `Request` that a handler takes. */
export async function toRequest(request: PageRequest, signal: AbortSignal): Promise<Request> {
  // Only `allHeaders` promises the cookies, but it rejects once the page has closed.
  const headers = await request.allHeaders().catch(() => request.headers());
  const body = request.postDataBuffer();

  // `Request` refuses credentials in the URL, and header text beyond Latin-1.
  const url = Object.assign(new URL(request.url()), { username: '', password: '' });
  return new Request(url, {
    method: request.method(),
    headers: Object.entries(headers).map<[string, string]>(([name, value]) => [
      name,
      Buffer.from(value).toString('latin1'),
    ]),
    body: body && new Uint8Array(body),
    signal,
  });
}
