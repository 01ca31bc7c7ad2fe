import type { Fields } from './guards.ts';

/** Sets a key of an object, also if it is `__proto__`. */
export function setKey(target: Fields, key: string, value: unknown): void {
  if (key !== '__proto__') target[key] = value;
  else
    Object.defineProperty(target, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
}
