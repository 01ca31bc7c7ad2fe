// No message in this file shows the URL or a header's value, since either can hold a credential.
import { isRecord, show, SynodeError } from '@synode/core/internal';
import { parseHttpUrl } from './parse-http-url.ts';

/** Where requests go, and the user's headers for them. */
export interface Endpoint {
  readonly url: URL;
  readonly headers: Headers;
}

/** Headers that differ from batch to batch, so a fixed value would lose or garble events. */
const PER_BATCH = ['idempotency-key', 'content-length', 'transfer-encoding'];

export function resolveEndpoint(address: string | URL, given: unknown = {}): Endpoint {
  const url = parseHttpUrl(String(address));
  if (!url) {
    throw new SynodeError(
      'HttpAdapter: url must be an absolute http: or https: URL, such as "http://localhost:3000/ingest".',
    );
  }
  const headers = toHeaders(given);
  // fetch refuses a URL with credentials, and quotes it whole.
  if ((url.username || url.password) && !headers.has('authorization')) {
    headers.set('authorization', `Basic ${btoa(toBytes(`${url.username}:${url.password}`))}`);
  }
  url.username = url.password = '';
  return { url, headers };
}

function toHeaders(given: unknown): Headers {
  if (!isRecord(given)) {
    throw new SynodeError('HttpAdapter: headers must be an object of names and values.');
  }
  const headers = new Headers();
  const entries = Symbol.iterator in given ? (given as unknown as Headers) : Object.entries(given);
  for (const [name, value] of entries) {
    const subject = `HttpAdapter: the header ${show(name)}`;
    if (PER_BATCH.includes(name.toLowerCase())) {
      throw new SynodeError(`${subject} is set for each batch. Remove it from headers.`);
    }
    if (typeof value !== 'string') {
      throw new SynodeError(`${subject} must be a string, but its type is ${typeof value}.`);
    }
    try {
      headers.append(name, value);
    } catch {
      throw new SynodeError(
        `${subject} has a character that HTTP does not allow, such as a line break. Remove or encode it.`,
      );
    }
  }
  return headers;
}

/** Percent-encoded text as one character for each byte, which is what `btoa` takes. */
function toBytes(encoded: string): string {
  return encoded.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
}
