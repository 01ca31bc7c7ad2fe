// No message in this file shows the URL, since it can hold a credential.
import { SynodeError, warn } from '@synode/core/internal/diagnostics';
import { toHeaders } from './headers.ts';

/** Where requests go, and the user's headers for them. */
export interface Endpoint {
  readonly url: URL;
  readonly headers: Headers;
}

export function resolveEndpoint(address: string | URL, given: unknown = {}): Endpoint {
  const url = parseHttpUrl(String(address));
  if (!url) {
    throw new SynodeError(
      'HttpAdapter: url must be an absolute http: or https: URL, such as "http://localhost:3000/ingest".',
    );
  }
  const headers = toHeaders(given, url);
  // fetch refuses a URL with credentials, and quotes it whole.
  const hasUser = url.username !== '' || url.password !== '';
  if (hasUser && headers.has('authorization')) {
    warn(
      'HttpAdapter: the user and password in url are ignored, because headers has Authorization. ' +
        'Remove one of them.',
    );
  } else if (hasUser) {
    headers.set('authorization', `Basic ${btoa(toBytes(`${url.username}:${url.password}`))}`);
  }
  url.username = url.password = '';
  return { url, headers };
}

/** Percent-encoded text as one character for each byte, which is what `btoa` takes. */
function toBytes(encoded: string): string {
  return encoded.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
}

/** The URL, if `address` is a valid `http:` or `https:` one. */
export function parseHttpUrl(address: string, base?: URL): URL | undefined {
  try {
    const url = new URL(address, base);
    return url.protocol === 'http:' || url.protocol === 'https:' ? url : undefined;
  } catch {
    return undefined;
  }
}
