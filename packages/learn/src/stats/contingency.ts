// Statistics for a table with two rows, which is given as the first row and the totals of both.
import { maxBy, sum } from './counting.ts';

/** A count for each column. */
export type Counts = Float64Array;

export function increment(counts: Counts, column: number, by = 1): void {
  counts[column] = (counts[column] ?? 0) + by;
}

function sumOver(counts: Counts, term: (count: number, column: number) => number): number {
  let all = 0;
  for (let column = 0; column < counts.length; column++) all += term(counts[column] ?? 0, column);
  return all;
}

export const total = (counts: Counts): number => sumOver(counts, (count) => count);

const xLogX = (x: number): number => (x > 0 ? x * Math.log(x) : 0);
const gainAt = (inside: number, all: number): number =>
  xLogX(inside) + xLogX(all - inside) - xLogX(all);

/** How much more likely the table is with shares for each row, as a natural logarithm. */
export function gainOf(counts: Counts, totals: Counts): number {
  const cells = sumOver(counts, (count, column) => gainAt(count, totals[column] ?? 0));
  return cells - gainAt(total(counts), total(totals));
}

/**
 * Twice the gain of two like rows has a chi-squared distribution, and this asks for one far in its
 * tail. Each yes-or-no choice in making the rows doubles the chance of a high gain.
 */
export function isSignificant(gain: number, degrees: number, choices: number): boolean {
  return 2 * (gain - choices * Math.LN2) > degrees + 2.5 * Math.sqrt(2 * degrees) + 8;
}

/** How many of a row's counts would be in another column if both rows had the same shares. */
export function effectOf(counts: Counts, totals: Counts): number {
  const share = total(counts) / total(totals);
  return sumOver(counts, (count, column) => Math.abs(count - share * (totals[column] ?? 0))) / 2;
}

export function sumOfRows(rows: readonly { readonly counts: Counts }[], columns: number): Counts {
  const all = new Float64Array(columns);
  for (const { counts } of rows) {
    for (let column = 0; column < columns; column++) increment(all, column, counts[column]);
  }
  return all;
}

/** Divides many rows into two groups of like rows, as k-means does, and returns the smaller. */
export function groupOfLike<Row extends { readonly counts: Counts }>(
  rows: readonly Row[],
  totals: Counts,
): Row[] {
  let group = [maxBy(rows, ({ counts }) => gainOf(counts, totals)) as Row];
  for (let round = 0; round < 3; round++) {
    const inside = sumOfRows(group, totals.length);
    const ours = logShares(inside);
    const theirs = logShares(totals.map((count, column) => count - (inside[column] ?? 0)));
    const odds = ours.map((share, column) => share - (theirs[column] ?? 0));
    group = rows.filter(
      ({ counts }) => sumOver(counts, (count, column) => count * (odds[column] ?? 0)) > 0,
    );
  }
  const isSmaller = 2 * sum(group, ({ counts }) => total(counts)) <= total(totals);
  return isSmaller ? group : rows.filter((row) => !group.includes(row));
}

/** Smoothed, so that one count in a new column does not decide. */
function logShares(counts: Counts): Counts {
  const all = total(counts) + counts.length / 2;
  return counts.map((count) => Math.log((count + 0.5) / all));
}
