import { entryOf, isDate, isPlainObject } from '@synode/core/internal/utils';
import type { Entry, Named } from '../log/read-log.ts';
import { isPrivateIn } from '../privacy/keys.ts';
import type { Privacy } from '../privacy/privacy.ts';
import { idKeys } from '../privacy/sensitive.ts';
import { countUsers, isSampled } from '../stats/counting.ts';

/** Values are learned from about so many events of each name. Types are read from all of them. */
const SAMPLE_SIZE = 20_000;
/** The same, for the items of each array. */
const SAMPLED_ITEMS = 20;
const MAX_DEPTH = 8;
/** Drawing between larger numbers could overflow. */
const LARGEST_NUMBER = 1e300;

/** A value in a payload, and the event that had it. */
export interface Cell<T = unknown> {
  readonly value: T;
  readonly user: number;
  readonly entry: Entry;
  /** Whether the fields beside it, or beside what holds it, show that it is private. */
  readonly isPrivate: boolean;
}

/** The same cells with other values. */
export const mapCells = <T>(
  cells: readonly Cell[],
  map: (value: unknown, cell: Cell) => T,
): Cell<T>[] => cells.map((cell) => ({ ...cell, value: map(cell.value, cell) }));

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
  if (type === 'number') return Math.abs(value as number) < LARGEST_NUMBER ? type : 'unknown';
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'array';
  if (isPlainObject(value)) return 'object';
  return isDate(value) && !Number.isNaN(+value) ? 'date' : 'unknown';
}

/** The payloads of one name's events. */
export function payloadField({ entries, tally }: Named, privacy: Privacy): Field {
  const share = Math.max(SAMPLE_SIZE / entries.length, (100 * privacy.minUsers) / tally.users);
  const [payloads, cells]: [unknown[], Cell[]] = [[], []];
  for (const entry of entries) {
    const { payload, user } = entry;
    payloads.push(payload);
    if (isSampled(user, share)) cells.push({ value: payload, user, entry, isPrivate: false });
  }
  return toField([], payloads, cells, privacy, 0);
}

function toField(
  path: readonly string[],
  values: readonly unknown[],
  cells: readonly Cell[],
  privacy: Privacy,
  depth: number,
): Field {
  const keys = new Map<string, Field>();
  if (depth === MAX_DEPTH) return { path, values, cells, keys, items: undefined };

  const byKey = cellsByKey(cells, privacy);
  const objects = byKey.size > 0 ? values.filter(isPlainObject) : [];
  for (const [key, inside] of byKey) {
    // Where a key such as `constructor` is absent, Zod finds what every object inherits.
    const inherited: unknown = Reflect.get({}, key);
    const all = objects.map((object) => (Object.hasOwn(object, key) ? object[key] : inherited));
    keys.set(key, toField([...path, key], all, inside, privacy, depth + 1));
  }

  const itemCells: Cell[] = [];
  for (const { value, user, entry, isPrivate } of cells) {
    if (!Array.isArray(value)) continue;
    for (const item of value.slice(0, SAMPLED_ITEMS)) {
      if (item !== undefined) itemCells.push({ value: item, user, entry, isPrivate });
    }
  }
  const allItems = (): unknown[] =>
    values.flatMap((value) => (Array.isArray(value) ? Array.from<unknown>(value) : []));
  const items =
    itemCells.length > 0 ? toField(path, allItems(), itemCells, privacy, depth + 1) : undefined;
  return { path, values, cells, keys, items };
}

/** Leaves out the keys that too few users had, and those that are ids. */
function cellsByKey(cells: readonly Cell[], { minUsers, ids }: Privacy): Map<string, Cell[]> {
  const byKey = new Map<string, Cell[]>();
  for (const cell of cells) {
    const { value: object, user, entry } = cell;
    if (!isPlainObject(object)) continue;
    for (const key of Object.keys(object)) {
      const value = object[key];
      const isPrivate = cell.isPrivate || isPrivateIn(object, key);
      if (value !== undefined)
        entryOf(byKey, key, () => []).push({ value, user, entry, isPrivate });
    }
  }
  // Zod cannot check a key named `__proto__`.
  const common = [...byKey].filter(
    ([key, some]) => key !== '__proto__' && countUsers(some) >= minUsers,
  );
  const dataKeys = idKeys(common.map(([key]) => key));
  return new Map(common.filter(([key]) => !dataKeys.has(key) && !ids.has(key)));
}

/** Which of the event's own ids a field repeats, if it does. */
export function repeatedId({ cells, values }: Field): 'userId' | 'sessionId' | undefined {
  const id = (['userId', 'sessionId'] as const).find((name) =>
    cells.every(({ value, entry }) => value !== '' && value === entry.event[name]),
  );
  return id && values.every((value) => value === undefined || typeof value === 'string')
    ? id
    : undefined;
}
