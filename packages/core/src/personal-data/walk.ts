import { isDate, isPlainObject } from '../utils/guards.ts';

/** The keys and indexes from a root to a value. */
export type Path = readonly (string | number)[];

/** The end of a path. Nothing stands for the root. */
export type Place = { readonly parent: Place; readonly key: string | number } | undefined;

export function pathOf(place: Place): Path {
  const path: (string | number)[] = [];
  for (let at = place; at; at = at.parent) path.push(at.key);
  return path.reverse();
}

/** What `walk` calls. */
export interface Visitor {
  /** Given each string, and each number as text. */
  readonly onText: (text: string, place: Place) => void;
  readonly onKey: (key: string, place: Place) => void;
  /** Whether to leave out a value and all below it. */
  readonly skips?: (place: Place) => boolean;
}

/** Visits all that `root` holds, at any depth. An object that is in several places is visited once. */
export function walk(root: unknown, start: Place, { onText, onKey, skips }: Visitor): void {
  const seen = new Set<object>();
  const queue: [unknown, Place][] = [[root, start]];
  for (const [value, place] of queue) {
    if (typeof value === 'string') onText(value, place);
    else if (typeof value === 'number' || typeof value === 'bigint') onText(String(value), place);
    else if (typeof value === 'object' && value !== null && !seen.has(value)) {
      seen.add(value);
      for (const [key, item] of entriesOf(value)) {
        const child = key === undefined ? place : { parent: place, key };
        if (skips?.(child)) continue;
        if (typeof key === 'string') onKey(key, child);
        queue.push([item, child]);
      }
    }
  }
}

/** With no key, the value is the object itself in another form. */
type Entry = readonly [key: string | number | undefined, value: unknown];

/** The fields of an event or an Error, which an instance of a class need not have as enumerable keys. */
const HIDDEN_KEYS = [
  ...['name', 'id', 'userId', 'anonymousId', 'groupId', 'sessionId', 'payload'],
  ...['page', 'context', 'message', 'cause'],
];

function entriesOf(value: object): Iterable<Entry> {
  if (Array.isArray(value)) return value.entries();
  if (isDate(value)) return [];
  if (ArrayBuffer.isView(value)) {
    const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
    return [[undefined, Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')]];
  }
  const entries: Entry[] = Object.entries(value);
  const { toJSON } = value as { toJSON?: unknown };
  if (typeof toJSON === 'function') {
    const json: unknown = toJSON.call(value);
    // A copy that has the same `toJSON` would be copied for ever.
    entries.push([undefined, isPlainObject(json) ? { ...json, toJSON: undefined } : json]);
  }
  if (isPlainObject(value)) return entries;
  for (const key of HIDDEN_KEYS) {
    const isHidden = key in value && !entries.some(([own]) => own === key);
    if (isHidden) entries.push([key, Reflect.get(value, key)]);
  }
  // Reading an iterator would use it up.
  if (!(Symbol.iterator in value) || 'next' in value) return entries;
  // A Map, URLSearchParams, FormData or Headers has pairs, and a Set has items.
  const items = Array.from(value as Iterable<unknown>, (item, index): Entry =>
    Array.isArray(item) && item.length === 2 && typeof item[0] === 'string'
      ? [item[0], item[1]]
      : [index, item],
  );
  return entries.concat(items);
}
