import type { Settings } from './options.ts';

/** The three forms of an HTTP date. `Date.parse` alone finds a date in junk such as "soon 2050". */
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
