import { SynodeError } from '../synode-error.ts';
import { show } from '../utils/format.ts';
import { exp, log } from './portable-math.ts';
import type { Xoshiro } from './xoshiro.ts';

/** A draw with mean 0 and standard deviation 1, by Marsaglia's polar method. */
export function standardNormal(generator: Xoshiro): number {
  for (;;) {
    const x = 2 * generator.fraction() - 1;
    const y = 2 * generator.fraction() - 1;
    const square = x * x + y * y;
    if (square > 0 && square < 1) return x * Math.sqrt((-2 * log(square)) / square);
  }
}

/** Each shape as a share of the way from `min` to `max`. */
const SHAPES = {
  normal: (generator: Xoshiro) => 0.5 + standardNormal(generator) / 6,
  lognormal: (generator: Xoshiro) => 0.2 * exp(0.7 * standardNormal(generator)),
  exponential: (generator: Xoshiro) => -log(1 - generator.fraction()) / 4,
};

/** How waits spread between `min` and `max`. */
export type Distribution = 'uniform' | 'normal' | 'lognormal' | 'exponential';

export const DISTRIBUTIONS: readonly string[] = ['uniform', ...Object.keys(SHAPES)];

/** Whole milliseconds from `min` to `max`, both included. */
export interface Span {
  readonly min: number;
  readonly max: number;
  /** A shape by its name, or as evenly spaced quantiles. */
  readonly distribution: Distribution | readonly number[];
}

/** A whole number from `min` to `max`, both included. A constant draws nothing. */
export function drawCount({ min, max }: Pick<Span, 'min' | 'max'>, generator: Xoshiro): number {
  return min === max ? min : generator.int(min, max);
}

export function drawSpan({ min, max, distribution }: Span, generator: Xoshiro): number {
  if (min === max) return min;
  if (distribution === 'uniform') return generator.int(min, max);
  if (typeof distribution !== 'string') return drawBetween(distribution, generator);
  return min + Math.floor(drawShare(distribution, generator) * (max - min + 1));
}

/** Each pair of neighbouring quantiles is as likely as the others, and even in between. */
function drawBetween(quantiles: readonly number[], generator: Xoshiro): number {
  const pair = generator.below(quantiles.length - 1);
  const [low, high] = [quantiles[pair], quantiles[pair + 1]] as [number, number];
  return Math.round(low + generator.fraction() * (high - low));
}

function drawShare(shape: keyof typeof SHAPES, generator: Xoshiro): number {
  for (;;) {
    // Drawing again, unlike clamping, leaves no spike at the ends.
    const share = SHAPES[shape](generator);
    if (share >= 0 && share < 1) return share;
  }
}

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
  // Rounding can leave a small remainder.
  return weights.findLastIndex((weight) => weight > 0);
}
