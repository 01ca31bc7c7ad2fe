import type { EventLike, LiveSource } from '@synode/core/internal/events';
import { locate, type Located } from '../../events/located.ts';
import {
  digitsOf,
  type Finding,
  type Path,
  type Scanner,
} from '@synode/core/internal/personal-data';
import type { Settings } from './options.ts';

export type SentRequest = ReturnType<LiveSource['requests']>[number];

/** A finding that is not allowed, in an event or else in a request. */
export type Leak = Finding &
  ({ readonly located: Located } | { readonly located?: never; readonly request: SentRequest });

/** Every leak in the events, and those in the requests that no event shows. */
export function findLeaks(
  events: readonly EventLike[],
  requests: readonly SentRequest[],
  scanner: Scanner,
  { allowedValues, allowedFields }: Settings,
): Leak[] {
  const isAllowed = (finding: Finding): boolean =>
    allowedValues.some((allowed) => allows(allowed, finding));
  const fields = allowedFields.map(({ field, event }) => ({ keys: keysOf([field]), event }));
  const leaks: Leak[] = [];
  /** What is in an allowed field is also in the request that carried it. */
  const carried = new Set<string>();

  for (const located of locate(events)) {
    const { event } = located;
    const own = fields.filter((field) => (field.event ?? event.name) === event.name);
    const skips = (path: Path): boolean => own.some(({ keys }) => startsWith(path, keys));
    for (const finding of scanner.scan(event, own.length > 0 ? skips : undefined)) {
      if (!isAllowed(finding)) leaks.push({ ...finding, located });
    }
    if (own.length === 0 || requests.length === 0) continue;
    for (const finding of scanner.scan(event)) {
      if (skips(finding.path)) carried.add(identityOf(finding, event.vendor));
    }
  }

  const inEvents = new Set(leaks.map(({ text }) => text));
  for (const request of requests) {
    const { vendor, url, body } = request;
    for (const finding of scanner.scan({ url, body })) {
      const isCarried = [vendor, undefined].some((it) => carried.has(identityOf(finding, it)));
      if (!isCarried && !isAllowed(finding) && !inEvents.has(finding.text)) {
        leaks.push({ ...finding, request });
      }
    }
  }
  return leaks;
}

/** A given value is never allowed by its text: the test has said that it must not be there. */
function allows(allowed: string | RegExp, { kind, text }: Finding): boolean {
  if (kind === 'value' || kind === 'unreadable') return false;
  if (typeof allowed !== 'string') return text.search(allowed) !== -1;
  return kind === 'phone' || kind === 'card'
    ? digitsOf(allowed) === digitsOf(text)
    : allowed.toLowerCase() === text.toLowerCase();
}

/** A key may itself have dots, as GA4's `ep.email` has. */
function keysOf(path: Path): string[] {
  return path.flatMap((key) => String(key).match(/[^.[\]]+/g) ?? ['']);
}

/** Whether `path` is at or below `keys`, which may leave out array indexes. */
function startsWith(path: Path, keys: readonly string[]): boolean {
  let matched = 0;
  for (const step of path) {
    if (typeof step === 'number' && String(step) !== keys[matched]) continue;
    for (const key of keysOf([step])) {
      if (key !== keys[matched++]) return false;
      if (matched === keys.length) return true;
    }
  }
  return false;
}

/** A request has other paths than its events, and the last key is what they share. */
function identityOf({ kind, text, path, encodings }: Finding, vendor: unknown): string {
  const key = keysOf(path.filter((step) => typeof step === 'string')).at(-1) ?? '';
  const hash = encodings.find((encoding) => /^(?:MD5|SHA)/.test(encoding));
  return JSON.stringify([vendor, kind, text, hash, key.replace(/[$_]/g, '').toLowerCase()]);
}
