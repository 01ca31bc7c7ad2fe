import { brand, SynodeError } from '@synode/core/internal/diagnostics';

/**
 * The failure of several of a `CompositeAdapter`'s children at once.
 *
 * @example
 * ```ts
 * import { CompositeAdapter, SynodeAggregateError } from '@synode/adapter-composite';
 * import { generate } from '@synode/core';
 * import { shop } from '@synode/fixtures';
 *
 * const broken = { write: () => Promise.reject(new Error('The disk is full.')) };
 * try {
 *   await generate(shop.journeys, { adapter: new CompositeAdapter([broken, broken]) });
 * } catch (error) {
 *   if (!(error instanceof SynodeAggregateError)) throw error;
 *   console.log(error.errors.length); // 2
 * }
 * ```
 */
export class SynodeAggregateError extends SynodeError {
  static {
    brand(this, 'SynodeAggregateError');
  }

  /** What each failing child threw, in the children's order. */
  readonly errors: unknown[];

  constructor(message: string, errors: unknown[]) {
    super(message);
    this.errors = errors;
  }
}
