import { show } from '../errors/show.ts';
import { SynodeError } from '../errors/synode-error.ts';
import type { Xoshiro } from './xoshiro.ts';

/** An index into `weights`, each as likely as its weight. */
export function drawWeighted(weights: readonly number[], generator: Xoshiro): number {
  let total = 0;
  for (const weight of weights) total += Number.isFinite(weight) && weight >= 0 ? weight : NaN;
  if (!(total > 0 && total < Infinity)) {
    throw new SynodeError(
      `Weights must be numbers of 0 or more, at least one above 0, but got ${show(weights)}.`,
    );
  }
  let rest = generator.fraction() * total;
  let index = 0;
  for (const weight of weights) {
    if ((rest -= weight) < 0) return index;
    index++;
  }
  // Rounding can leave a crumb of the total over.
  return weights.findLastIndex((weight) => weight > 0);
}
