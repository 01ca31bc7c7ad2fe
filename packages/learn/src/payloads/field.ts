import { isDate, isPlainObject } from '@synode/core/internal/utils';
import type { Entry } from '../log/read-log.ts';
import { idKeys } from '../privacy/sensitive.ts';
import { countUsers, entryOf, isSampled } from '../stats/counting.ts';

/** Values are learned from about so many events of each name. Types are read from all of them. */
const SAMPLE_SIZE = 20_000;
/** The same, for the items of each array. */
const SAMPLED_ITEMS = 20;
const MAX_DEPTH = 8;

/** A value in a payload, and the event that had it. */
export interface Cell<T = unknown> {
  readonly value: T;
  readonly user: number;
  readonly entry: Entry;
}

/** One place in the payloads of one event name. */
export interface Field {
  /** Its keys. An array's items have those of the array. */
  readonly path: readonly string[];
  /** Every value that the log has there. */
  readonly values: readonly unknown[];
  /** Those of a sample of users. A value that enough of them had, enough users had. */
  readonly cells: readonly Cell[];
  /** The keys of its objects that may be kept. */
  readonly keys: ReadonlyMap<string, Field>;
  /** What its arrays hold. */
  readonly items: Field | undefined;
}

export type Kind =
  'string' | 'number' | 'boolean' | 'bigint' | 'null' | 'date' | 'array' | 'object' | 'unknown';

export function kindOf(value: unknown): Kind {
  const type = typeof value;
  if (type === 'string' || type === 'boolean' || type === 'bigint') return type;
  if (type === 'number') return Number.isFinite(value) ? type : 'unknown';
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'array';
  if (isPlainObject(value)) return 'object';
  return isDate(value) && !Number.isNaN(+value) ? 'date' : 'unknown';
}

/** The payloads of one name's events. */
export function payloadField(entries: readonly Entry[], minUsers: number): Field {
  const share = Math.max(SAMPLE_SIZE / entries.length, (100 * minUsers) / countUsers(entries));
  const payloadOf = ({ event }: Entry): unknown => event.payload ?? {};
  const cells = entries
    .filter(({ user }) => isSampled(user, share))
    .map((entry) => ({ value: payloadOf(entry), user: entry.user, entry }));
  return toField([], entries.map(payloadOf), cells, minUsers, 0);
}

function toField(
  path: readonly string[],
  values: readonly unknown[],
  cells: readonly Cell[],
  minUsers: number,
  depth: number,
): Field {
  const keys = new Map<string, Field>();
  if (depth === MAX_DEPTH) return { path, values, cells, keys, items: undefined };

  const byKey = cellsByKey(cells, minUsers);
  const objects = byKey.size > 0 ? values.filter(isPlainObject) : [];
  for (const [key, inside] of byKey) {
    const all = objects.map((object) => object[key]);
    keys.set(key, toField([...path, key], all, inside, minUsers, depth + 1));
  }

  const itemCells: Cell[] = [];
  for (const { value, user, entry } of cells) {
    if (!Array.isArray(value)) continue;
    for (const item of value.slice(0, SAMPLED_ITEMS)) {
      if (item !== undefined) itemCells.push({ value: item, user, entry });
    }
  }
  const allItems = (): unknown[] =>
    values.flatMap((value) => (Array.isArray(value) ? Array.from<unknown>(value) : []));
  const items =
    itemCells.length > 0 ? toField(path, allItems(), itemCells, minUsers, depth + 1) : undefined;
  return { path, values, cells, keys, items };
}

/** Leaves out the keys that too few users had, and those that are ids. */
function cellsByKey(cells: readonly Cell[], minUsers: number): Map<string, Cell[]> {
  const byKey = new Map<string, Cell[]>();
  for (const { value: object, user, entry } of cells) {
    if (!isPlainObject(object)) continue;
    for (const key of Object.keys(object)) {
      const value = object[key];
      if (value !== undefined) entryOf(byKey, key, () => []).push({ value, user, entry });
    }
  }
  // Zod cannot check a key named `__proto__`.
  const common = [...byKey].filter(
    ([key, some]) => key !== '__proto__' && countUsers(some) >= minUsers,
  );
  const ids = idKeys(common.map(([key]) => key));
  return new Map(common.filter(([key]) => !ids.has(key)));
}
