import { isDate, isPlainObject } from '@synode/core/internal';

/** A deep copy. `structuredClone` is missing under jsdom and leaves Jest's realm. */
export function copy<T>(value: T): T {
  if (Array.isArray(value)) return value.map(copy) as T;
  if (isDate(value)) return new Date(+value) as T;
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copy(item)])) as T;
}
