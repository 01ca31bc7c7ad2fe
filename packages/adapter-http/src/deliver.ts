import { attempt } from './attempt.ts';
import type { Body } from './encode-body.ts';
import type { Failure } from './failure.ts';
import type { Settings } from './options.ts';
import type { Timers } from './timers.ts';

/** Sends one batch's body, with retries. Resolves to nothing once it is accepted. */
export async function deliver(
  settings: Settings,
  body: Body,
  timers: Timers,
): Promise<Failure | undefined> {
  const idempotencyKey = randomKey();
  for (let attempts = 1; ; attempts++) {
    const failure = await attempt(settings, body, idempotencyKey, timers);
    if (!failure) return undefined;
    if (!failure.retryable || attempts > settings.maxRetries) {
      if (attempts === 1) return failure;
      return { ...failure, reason: `${failure.reason} That was attempt ${attempts}.` };
    }
    await timers.beforeRetry(retryWait(attempts, failure.retryAfter, settings));
  }
}

/** Not seeded, or a server would drop a second run. `randomUUID` is missing on `http:` pages. */
function randomKey(): string {
  const words = crypto.getRandomValues(new Uint32Array(4));
  return Array.from(words, (word) => word.toString(16).padStart(8, '0')).join('');
}

/** The three forms of an HTTP date. `Date.parse` alone finds a date in text such as "soon 2050". */
const HTTP_DATE =
  /^[A-Z][a-z]{2,8},? (\d\d[ -][A-Z][a-z]{2}[ -](\d\d){1,2} [\d:]{8} GMT|[A-Z][a-z]{2} [ \d]\d [\d:]{8} \d{4})$/;

/** Milliseconds to wait after `attempts` failed attempts. */
export function retryWait(
  attempts: number,
  retryAfter: string | null | undefined,
  { retryDelay, maxRetryDelay }: Pick<Settings, 'retryDelay' | 'maxRetryDelay'>,
): number {
  const asked = parseRetryAfter(retryAfter ?? '');
  if (asked !== undefined) return Math.min(asked, maxRetryDelay);
  const backoff = Math.min(retryDelay * 2 ** Math.min(attempts - 1, 64), maxRetryDelay);
  return backoff * (1 - Math.random() / 2);
}

function parseRetryAfter(header: string): number | undefined {
  if (/^\d+$/.test(header)) return Number(header) * 1000;
  if (!HTTP_DATE.test(header)) return undefined;
  // The oldest form names no zone, but means GMT.
  const wait = Date.parse(header.endsWith('GMT') ? header : `${header} GMT`) - Date.now();
  return wait > 0 ? wait : undefined;
}
