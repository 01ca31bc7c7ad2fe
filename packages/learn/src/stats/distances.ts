import { sum } from './counting.ts';

/** Numbers from the least to the most. */
export type Sorted = Float64Array;

export const sorted = (values: ArrayLike<number>): Sorted => new Float64Array(values).sort();

/** The value with `share` of the values below it. The list is not empty. */
export function valueAt(values: Sorted, share: number): number {
  const index = Math.floor(share * values.length);
  return values[Math.min(Math.max(index, 0), values.length - 1)] as number;
}

/** A value, and the share of each list that is at most that value. */
export interface CumulativeShares {
  readonly value: number;
  readonly a: number;
  readonly b: number;
}

/** Both cumulative distributions, at each value that either list has. */
export function* cumulativeShares(a: Sorted, b: Sorted): Generator<CumulativeShares> {
  for (let inA = 0, inB = 0; inA < a.length || inB < b.length;) {
    const value = Math.min(a[inA] ?? Infinity, b[inB] ?? Infinity);
    while (a[inA] === value) inA++;
    while (b[inB] === value) inB++;
    yield { value, a: inA / a.length, b: inB / b.length };
  }
}

/** The Kolmogorov-Smirnov distance between two lists that are not empty. */
export function ksDistance(a: Sorted, b: Sorted): number {
  let distance = 0;
  for (const shares of cumulativeShares(a, b)) {
    distance = Math.max(distance, Math.abs(shares.a - shares.b));
  }
  return distance;
}

/** A key, and its share of each side's total. */
export interface Shares<K> {
  readonly key: K;
  readonly a: number;
  readonly b: number;
}

/** The shares of every key that either side has. */
export function sharesOf<K>(a: ReadonlyMap<K, number>, b: ReadonlyMap<K, number>): Shares<K>[] {
  const [totalA, totalB] = [sum(a.values(), Number), sum(b.values(), Number)];
  return Array.from(new Set([...a.keys(), ...b.keys()]), (key) => ({
    key,
    a: (a.get(key) ?? 0) / totalA,
    b: (b.get(key) ?? 0) / totalB,
  }));
}

/** The share of one side that would have to move for it to equal the other. */
export function totalVariation(shares: readonly Shares<unknown>[]): number {
  // Rounded, so that the error in a sum of shares does not show at 0 and 1.
  return Number((sum(shares, ({ a, b }) => Math.abs(a - b)) / 2).toFixed(12));
}
