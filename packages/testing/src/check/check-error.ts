import type { Event, Seed } from '@synode/core';
import { brand, SynodeError } from '@synode/core/internal/diagnostics';

/** The smallest failing case that `check` found. */
export interface Counterexample {
  readonly events: readonly Event[];
  readonly only: readonly number[];
  readonly seed: Seed;
  readonly minimal: boolean;
  readonly cause: unknown;
}

/**
 * An assertion failed in `check`. `cause` is what it threw for the smallest case.
 *
 * @example
 * ```ts
 * import { shop } from '@synode/fixtures';
 * import { createSynode, SynodeCheckError } from '@synode/testing';
 *
 * try {
 *   await createSynode(1).check(shop.journeys, { users: 100 }, (events) =>
 *     events.every(({ name }) => name !== 'purchase'),
 *   );
 * } catch (error) {
 *   if (!(error instanceof SynodeCheckError)) throw error;
 *   console.log(error.only, error.events.at(-1)?.name); // One user, up to their purchase
 * }
 * ```
 */
export class SynodeCheckError extends SynodeError {
  /** The smallest case that was found, in the order of delivery. */
  declare readonly events: readonly Event[];
  /** The indexes of that case's users. Add it to the same options to replay the failure. */
  declare readonly only: readonly number[];
  /** The seed of the run. */
  readonly seed: Seed;
  /** False if the time budget ended before the search did. */
  readonly minimal: boolean;

  constructor(message: string, { events, only, seed, minimal, cause }: Counterexample) {
    super(message, { cause });
    // Runners print an error's enumerable fields in full, and these can be long.
    Object.defineProperties(this, { events: { value: events }, only: { value: only } });
    this.seed = seed;
    this.minimal = minimal;
  }

  static {
    brand(this, 'SynodeCheckError');
  }
}
