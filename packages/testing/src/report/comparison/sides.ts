import { entryOf } from '@synode/core/internal/utils';
import type { Menu, MenuGroup, Row, Sides } from '../comparison-data.ts';

/** The index of each side. */
export const SIDES: Readonly<Sides<0 | 1>> = [0, 1];

export const mapSides = <T, U>(
  [real, generated]: Readonly<Sides<T>>,
  map: (side: T) => U,
): Sides<U> => [map(real), map(generated)];

export const sum = (counts: readonly number[]): number =>
  counts.reduce((total, count) => total + count, 0);

/** How often each side has each label. */
export function tally(labels: Sides<readonly string[]>): Row[] {
  const counts = new Map<string, Sides>();
  for (const side of SIDES) {
    for (const label of labels[side]) entryOf(counts, label, (): Sides => [0, 0])[side]++;
  }
  return Array.from(counts, ([label, counts]) => ({ label, counts }));
}

/** Sorts by the greater of the two shares, so that the larger side does not decide the order. */
export function byShare<T extends { counts: Sides }>(items: readonly T[], totals: Sides): T[] {
  const share = ({ counts }: T): number =>
    Math.max(counts[0] / (totals[0] || 1), counts[1] / (totals[1] || 1));
  return items.toSorted((a, b) => share(b) - share(a));
}

/** Groups `ranked` by the sides that have them, and describes the first `size` of each group. */
export function menuOf<T extends { counts: Sides }, U>(
  ranked: readonly T[],
  size: number,
  describe: (item: T) => U,
): Menu<U> {
  const group = (items: T[]): MenuGroup<U> => ({
    items: items.slice(0, size).map(describe),
    total: items.length,
  });
  return {
    both: group(ranked.filter(({ counts }) => !counts.includes(0))),
    real: group(ranked.filter(({ counts }) => counts[1] === 0)),
    generated: group(ranked.filter(({ counts }) => counts[0] === 0)),
  };
}
