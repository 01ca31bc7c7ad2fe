import { createRandom } from '@synode/core';
import { madeUp } from '../code/helpers.ts';

const ATTEMPTS = 20;

/**
 * Made-up values for the ids and secrets that many users share, such as a product's id. A value has
 * the same one in every field that holds just that value. It is drawn and not derived, so it cannot be traced back.
 */
export class Pseudonyms {
  readonly #random = createRandom('pseudonyms');
  readonly #given = new Map<string, string>();
  readonly #taken = new Set<string>();

  /** Nothing if the pattern has too few values that are not `real`. */
  of(value: string, pattern: string, real: Pick<ReadonlySet<string>, 'has'>): string | undefined {
    for (let attempt = 0; attempt < ATTEMPTS && !this.#given.has(value); attempt++) {
      const pseudonym = madeUp(this.#random, pattern);
      const addsZero = pseudonym.startsWith('0') && !value.startsWith('0');
      if (addsZero || real.has(pseudonym) || this.#taken.has(pseudonym)) continue;
      this.#given.set(value, pseudonym);
      this.#taken.add(pseudonym);
    }
    return this.#given.get(value);
  }
}
