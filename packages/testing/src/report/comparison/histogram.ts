import type { Bin, Histogram, Sides } from '../comparison-data.ts';
import { mapSides, SIDES } from './sides.ts';

/** A bin takes the values from its `start` up to that of the next. */
export interface Scale {
  bins: { start: number; label: string; tick: string }[];
  format: (value: number) => string;
}

/** Each side's values in ascending order. */
export const ascending = (values: Sides<readonly number[]>): Sides<Float64Array> =>
  mapSides(values, (side) => Float64Array.from(side).sort());

/** One of the values themselves: the lower one, where the quantile is between two. */
export const quantile = (sorted: Float64Array, share: number): number | undefined =>
  sorted[Math.floor(share * (sorted.length - 1))];

/** Counts both sides in the same bins, and leaves out the empty bins at either end. */
export function histogram(sorted: Sides<Float64Array>, { bins, format }: Scale): Histogram {
  const rows = bins.map(({ label, tick }): Bin => ({ label, tick, counts: [0, 0] }));
  for (const side of SIDES) {
    let index = 0;
    for (const value of sorted[side]) {
      while (value >= (bins[index + 1]?.start ?? Infinity)) index++;
      const row = rows[index];
      if (row) row.counts[side]++;
    }
  }
  const isUsed = ({ counts }: Bin): boolean => counts[0] + counts[1] > 0;
  return {
    totals: mapSides(sorted, ({ length }) => length),
    rows: rows.slice(rows.findIndex(isUsed), rows.findLastIndex(isUsed) + 1),
    medians: mapSides(sorted, (side) => {
      const median = quantile(side, 0.5);
      return median === undefined ? null : format(median);
    }),
  };
}
