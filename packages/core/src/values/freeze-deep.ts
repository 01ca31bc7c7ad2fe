import { isPlainObject } from './guards.ts';

/** Freezes arrays and plain objects at any depth, in place. */
export function freezeDeep<T>(value: T): T {
  if ((Array.isArray(value) || isPlainObject(value)) && !Object.isFrozen(value)) {
    Object.values(Object.freeze(value)).forEach(freezeDeep);
  }
  return value;
}
