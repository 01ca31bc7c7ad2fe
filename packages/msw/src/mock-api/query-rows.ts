import { isDate, nearest, show } from '@synode/core/internal/utils';
import { HttpError } from './http-error.ts';
import type { Row } from './table.ts';

const RESERVED = ['sort', 'limit', 'offset'];

/** The page of rows that a query asks for, and how many rows pass its filters. */
export function queryRows(all: Row[], query: URLSearchParams): { page: Row[]; total: number } {
  const offset = countIn(query, 'offset') ?? 0;
  const limit = countIn(query, 'limit') ?? Infinity;
  const filters = [...new Set(query.keys())]
    .filter((path) => !RESERVED.includes(path))
    .map((path) => ({ path, wanted: query.getAll(path) }));
  const orders = query
    .getAll('sort')
    .flatMap((keys) => keys.split(','))
    .filter((key) => key !== '')
    .map((key) => orderBy(key, all));

  const rows = all
    .filter((row) =>
      filters.every(({ path, wanted }) =>
        valuesAt(row, path).some((value) => wanted.some((text) => equalsText(value, text))),
      ),
    )
    .sort((a, b) => orders.reduce((result, order) => result || order(a, b), 0));
  return { page: rows.slice(offset, offset + limit), total: rows.length };
}

function countIn(query: URLSearchParams, name: string): number | undefined {
  const text = query.get(name);
  if (text === null) return undefined;
  if (/^\d+$/.test(text)) return Number(text);
  throw new HttpError(400, `${name} must be a whole number of 0 or more, but got ${show(text)}.`);
}

/** What a dotted path leads to. A path through an array leads to each of its items. */
function valuesAt(row: Row, path: string): unknown[] {
  const keys = Object.hasOwn(row, path) ? [path] : path.split('.');
  return keys
    .reduce<unknown[]>((values, key) => values.flatMap((value) => step(value, key)), [row])
    .flat()
    .map((value) => (isDate(value) ? value.toJSON() : value));
}

function step(value: unknown, key: string): unknown[] {
  if (typeof value !== 'object' || value === null) return [];
  if (Object.hasOwn(value, key)) return [(value as Row)[key]];
  return Array.isArray(value) ? value.flatMap((item) => step(item, key)) : [];
}

function equalsText(value: unknown, text: string): boolean {
  if (typeof value === 'number') return text.trim() !== '' && Number(text) === value;
  return typeof value === 'boolean' || value === null ? String(value) === text : value === text;
}

function orderBy(key: string, all: Row[]): (a: Row, b: Row) => number {
  // A query string turns the plus of `+price` into a space.
  const path = key.replace(/^[-+ ]/, '');
  const [first] = all;
  if (first && !all.some((row) => valuesAt(row, path).length > 0)) {
    const guess = nearest(path, Object.keys(first));
    const advice = guess ? ` Did you mean "${guess}"?` : '';
    throw new HttpError(400, `No row has the field ${show(path)} to sort by.${advice}`);
  }
  const direction = key.startsWith('-') ? -1 : 1;
  const values = new Map(all.map((row) => [row, valuesAt(row, path)[0] ?? null]));
  return (a, b) => {
    const [x, y] = [values.get(a), values.get(b)] as (string | null)[];
    // Rows without the field come last in either direction.
    if (x == null || y == null) return Number(x == null) - Number(y == null);
    return direction * (Number(x > y) - Number(x < y));
  };
}
