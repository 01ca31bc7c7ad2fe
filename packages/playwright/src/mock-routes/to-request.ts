import type { Request as PageRequest } from '@playwright/test';
import { toHeaders } from '../to-headers.ts';
import type { BodyReader } from './request-bodies.ts';

/** A page's request as the standard `Request` that a handler takes. */
export async function toRequest(
  request: PageRequest,
  bodyOf: BodyReader,
  signal: AbortSignal,
): Promise<Request> {
  // Only `allHeaders` promises the cookies, but it rejects once the page has closed.
  const headers = await request.allHeaders().catch(() => request.headers());

  // `Request` refuses credentials in the URL.
  const url = Object.assign(new URL(request.url()), { username: '', password: '' });
  return new Request(url, {
    method: request.method(),
    headers: toHeaders(Object.entries(headers)),
    body: bodyOf(request),
    duplex: 'half',
    signal,
  } as RequestInit);
}
