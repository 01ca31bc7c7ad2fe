// No message in this file shows a header's value, since it can be a credential.
import { SynodeError } from '@synode/core/internal/diagnostics';
import { isRecord } from '@synode/core/internal/utils';

const PER_BATCH = 'is set for each batch. Remove it from headers.';
const NOT_SENT = 'is one that fetch refuses to send. Remove it from headers.';

/** Why a header cannot be sent, by its name in lower case. */
const REFUSALS = new Map<string, (value: string, url: URL) => string | false>([
  // A fixed value would lose or garble events.
  ['idempotency-key', () => PER_BATCH],
  ['content-length', () => PER_BATCH],
  ['transfer-encoding', () => PER_BATCH],
  ['expect', () => NOT_SENT],
  ['keep-alive', () => NOT_SENT],
  ['upgrade', () => NOT_SENT],
  [
    'connection',
    (value) =>
      !/^(close|keep-alive)$/i.test(value) &&
      "can only be 'close' or 'keep-alive' in fetch. Remove it from headers.",
  ],
  [
    'host',
    (value, url) =>
      value.toLowerCase() !== url.host &&
      'would be replaced, because fetch takes it from the URL. Put the host in url, or send X-Forwarded-Host.',
  ],
  [
    'sec-fetch-mode',
    (value) => value !== 'cors' && 'would be replaced by fetch. Remove it from headers.',
  ],
]);

const NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const VALUE = /^[\t\x20-\x7e\x80-\xff]*$/;
/** Any other name may be a token that was put in a name's place. */
const SAFE_TO_SHOW =
  /^(accept|api-?key|(proxy-)?authorization|cookie|date|dnt|origin|referer|te|trailer|user-agent|via|(accept|content|sec|x)(-[a-z]{1,14}){1,4})$/;

/** The user's headers. It throws on one that would not reach the server as it was given. */
export function toHeaders(given: unknown, url: URL): Headers {
  if (!isRecord(given)) {
    throw new SynodeError('HttpAdapter: headers must be an object of names and values.');
  }
  const entries = Symbol.iterator in given ? (given as unknown as Headers) : Object.entries(given);
  const headers = new Headers();
  [...entries].forEach(([name, value]: [string, unknown], index) => {
    const problem = problemWith(name, value, url);
    if (problem) throw new SynodeError(`HttpAdapter: ${describe(name, index)} ${problem}`);
    headers.append(name, value as string);
  });
  return headers;
}

function problemWith(name: string, value: unknown, url: URL): string | false {
  if (!NAME.test(name)) {
    return "has a name that HTTP does not allow. Write each as in { Authorization: 'Bearer …' }.";
  }
  if (typeof value !== 'string') return `must be a string, but its type is ${typeof value}.`;
  const trimmed = value.replace(/^[\t\n\r ]+|[\t\n\r ]+$/g, '');
  if (!VALUE.test(trimmed)) {
    return 'has a character that HTTP does not allow, such as a line break. Remove or encode it.';
  }
  const failureOf = REFUSALS.get(name.toLowerCase());
  if (failureOf) return failureOf(trimmed, url);
  return (
    isDropped(name, trimmed, url) &&
    'would be dropped, because fetch in a browser or happy-dom does not let a script set it. Remove it from headers.'
  );
}

function isDropped(name: string, value: string, url: URL): boolean {
  if (typeof Request === 'undefined') return false;
  return !new Request(url.origin, { headers: [[name, value]] }).headers.has(name);
}

function describe(name: string, index: number): string {
  const lowerCase = name.toLowerCase();
  return REFUSALS.has(lowerCase) || SAFE_TO_SHOW.test(lowerCase)
    ? `the header "${name}"`
    : `entry ${index + 1} of headers (its name is hidden, since it may be a credential)`;
}
