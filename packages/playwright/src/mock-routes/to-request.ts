import type { Request as PageRequest } from '@playwright/test';
import { toHeaders } from '../to-headers.ts';

/** A page's request as the standard `Request` that a handler takes. */
export async function toRequest(request: PageRequest, signal: AbortSignal): Promise<Request> {
  // Only `allHeaders` promises the cookies, but it rejects once the page has closed.
  const headers = await request.allHeaders().catch(() => request.headers());
  const body = request.postDataBuffer();

  // `Request` refuses credentials in the URL.
  const url = Object.assign(new URL(request.url()), { username: '', password: '' });
  return new Request(url, {
    method: request.method(),
    headers: toHeaders(Object.entries(headers)),
    body: body && new Uint8Array(body),
    signal,
  });
}
