import { sum } from '../stats/counting.ts';

/** A distance, and its cases from the worst. */
export interface Measure<Case> {
  readonly distance: number;
  readonly cases: Case[];
}

/** The mean of some cases' distances, or 0 if there are none. */
export function weightedMean<Case extends { readonly distance: number }>(
  all: readonly { readonly case: Case; readonly weight: number }[],
): Measure<Case> {
  const total = sum(all, ({ weight }) => weight);
  const weighted = sum(all, (one) => one.case.distance * one.weight);
  return {
    distance: total > 0 ? Math.min(weighted / total, 1) : 0,
    cases: all
      .filter((one) => one.case.distance > 0)
      .sort((a, b) => b.case.distance - a.case.distance || b.weight - a.weight)
      .map((one) => one.case),
  };
}
