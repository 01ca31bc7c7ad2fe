/**
 * The base of every error that Synode throws.
 *
 * @example
 * ```ts
 * import { collect, SynodeError } from '@synode/core';
 * import { shop } from '@synode/fixtures';
 *
 * try {
 *   collect(shop.journeys, { users: -1 });
 * } catch (error) {
 *   if (!(error instanceof SynodeError)) throw error;
 *   console.log(error.message); // collect: users must be a whole number of 0 or more …
 * }
 * ```
 */
export class SynodeError extends Error {
  static {
    brand(this, 'SynodeError');
  }

  /** What the adapter's `close` threw, when this error had already ended the run. */
  declare readonly suppressed?: unknown;
}

/**
 * Names an error class, and makes `instanceof` accept instances from any copy of it. One process
 * can hold both the ESM and the CJS build, and each has its own classes.
 */
export function brand(errorClass: abstract new (...args: never[]) => Error, name: string): void {
  const mark = Symbol.for(`synode.error.${name}`);
  Object.defineProperties(errorClass.prototype, {
    name: { value: name, writable: true, configurable: true },
    [mark]: { value: true },
  });
  Object.defineProperty(errorClass, Symbol.hasInstance, {
    value(this: unknown, value: unknown): boolean {
      // A user's subclass inherits this method, and must not claim its parent's instances.
      if (this !== errorClass) return Function.prototype[Symbol.hasInstance].call(this, value);
      return typeof value === 'object' && value !== null && mark in value;
    },
  });
}
