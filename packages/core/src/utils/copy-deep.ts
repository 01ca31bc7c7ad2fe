import { isDate, isPlainObject } from './guards.ts';

type Copies = Map<object, unknown>;

/**
 * Copies arrays, plain objects, dates, maps and sets at any depth, cycles included. Instances of
 * other classes are shared. Unlike `structuredClone`, it is quick and stays in the caller's realm.
 */
export function copyDeep<T>(value: T, copies?: Copies): T {
  if (typeof value !== 'object' || value === null) return value;
  const known = copies?.get(value);
  if (known) return known as T;
  if (isPlainObject(value)) return copyFields(value, copies);
  if (isDate(value)) return new Date(+value) as T;
  return copyCollection(value, copies ?? new Map<object, unknown>()) as T;
}

/** A plain object with deep copies of the own fields of `record`. */
export function copyFields<T extends Record<string, unknown>>(record: T, copies?: Copies): T {
  const copy: Record<string, unknown> = { ...record };
  copies?.set(record, copy);
  for (const key in record) {
    const field = record[key];
    if (typeof field !== 'object' || field === null) continue;
    copies ??= new Map<object, unknown>().set(record, copy);
    copy[key] = copyDeep(field, copies);
  }
  return copy as T;
}

function copyCollection(value: object, copies: Copies): object {
  const begin = <C>(copy: C): C => (copies.set(value, copy), copy);
  if (Array.isArray(value)) {
    const copy = begin<unknown[]>([]);
    for (const item of value) copy.push(copyDeep(item, copies));
    return copy;
  }
  const kind = (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
  if (kind === 'Map') {
    const copy = begin(new Map());
    for (const [key, item] of value as Map<unknown, unknown>) copy.set(key, copyDeep(item, copies));
    return copy;
  }
  if (kind === 'Set') {
    const copy = begin(new Set());
    for (const item of value as Set<unknown>) copy.add(copyDeep(item, copies));
    return copy;
  }
  return value;
}

/** Freezes arrays and plain objects at any depth, in place. */
export function freezeDeep<T>(value: T): T {
  if ((Array.isArray(value) || isPlainObject(value)) && !Object.isFrozen(value)) {
    Object.values(Object.freeze(value)).forEach(freezeDeep);
  }
  return value;
}
