import { type Sorted, valueAt } from './distances.ts';

/** How many intervals a fit may have. Each is tried in turn. */
const SIZES = [1, 2, 4, 6, 8, 10, 14, 20, 28, 40];
/** The share of the values by which a fit may be off, however many there are. */
const TOLERANCE = 0.02;
/** Where a fit is compared with the values. */
const CHECKS = 200;

/** Two significant digits, which is all that a weight or a chance needs. */
export const rounded = (value: number): number => Number(value.toPrecision(2));

/** A share as a rounded weight. The weights of one choice add up to about 100. */
export const percent = (count: number, total: number): number => rounded((100 * count) / total);

/** The number with the fewest significant digits from `low` to `high`, near `value`. */
function roundest(value: number, low: number, high: number): number {
  if (low <= 0 && high >= 0) return 0;
  for (let digits = 1; digits < 17; digits++) {
    const round = Number(value.toPrecision(digits));
    if (round >= low && round <= high) return round;
  }
  return value;
}

/**
 * Evenly spaced quantiles, as few and as round as the values allow. Each is rounded only as far as
 * its neighbours, so a value that many share, such as exactly one day, stays exact.
 */
export function fitQuantiles(values: Sorted): number[] {
  const tolerance = Math.max(TOLERANCE, 0.6 / Math.sqrt(values.length));
  let quantiles: number[] = [];
  for (const size of SIZES) {
    quantiles = quantilesOf(values, size);
    if (errorOf(quantiles, values) <= tolerance) break;
  }
  return quantiles[0] === quantiles.at(-1) ? quantiles.slice(0, 1) : quantiles;
}

function quantilesOf(values: Sorted, size: number): number[] {
  // The ends are never the most extreme values, which would stretch the first and last interval.
  const end = Math.min(Math.max(0.01, 1.5 / values.length), 0.5);
  const slack = Math.max(0.005, 1 / values.length);
  const at = (share: number): number => valueAt(values, Math.min(Math.max(share, end), 1 - end));
  const quantiles = Array.from({ length: size + 1 }, (_, index) => {
    const share = Math.min(Math.max(index / size, end + slack), 1 - end - slack);
    return roundest(at(share), at(share - slack), at(share + slack));
  });
  return quantiles.sort((a, b) => a - b);
}

/** The largest share of draws that fall on the wrong side of one of the values. */
function errorOf(quantiles: readonly number[], values: Sorted): number {
  let error = 0;
  for (let check = 0.5; check < CHECKS; check++) {
    const share = check / CHECKS;
    const value = valueAt(values, share);
    const below = shareBefore(quantiles, value, (quantile) => quantile >= value);
    const atMost = shareBefore(quantiles, value, (quantile) => quantile > value);
    error = Math.max(error, below - share, share - atMost);
  }
  return error;
}

/** The share of draws up to `value`, which lies before the first quantile that `isPast` accepts. */
function shareBefore(
  quantiles: readonly number[],
  value: number,
  isPast: (quantile: number) => boolean,
): number {
  const next = quantiles.findIndex(isPast);
  if (next <= 0) return next === 0 ? 0 : 1;
  const [low, high] = [quantiles[next - 1], quantiles[next]] as [number, number];
  return (next - 1 + (value - low) / (high - low)) / (quantiles.length - 1);
}
