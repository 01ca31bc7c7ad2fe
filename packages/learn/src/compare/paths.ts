import { entryOf } from '@synode/core/internal/utils';
import type { Trace } from '../log/read-log.ts';
import { addTo, maxBy } from '../stats/counting.ts';
import {
  cumulativeShares,
  ksDistance,
  sharesOf,
  sorted,
  type Sorted,
  totalVariation,
} from '../stats/distances.ts';
import { type Measure, weightedMean } from './measure.ts';

/** Waits between two names are compared if each side has so many. */
const MIN_GAPS = 20;

/** Three events in a row, and their share of all such on each side. */
export interface SequenceShares {
  /** `null` stands before a user's first event and after the last. */
  readonly names: readonly (string | null)[];
  readonly real: number;
  readonly generated: number;
}

/** A number of events, and the share of users on each side who have at most that many. */
export interface LengthShares {
  readonly events: number;
  readonly real: number;
  readonly generated: number;
}

/** How far apart the waits between two names are. */
export interface GapDistance {
  readonly from: string;
  readonly to: string;
  readonly distance: number;
}

export function compareSequences(
  real: readonly Trace[],
  generated: readonly Trace[],
): Measure<SequenceShares> {
  const shares = sharesOf(countTriples(real), countTriples(generated));
  return {
    distance: totalVariation(shares),
    cases: shares
      .filter(({ a, b }) => a !== b)
      .sort((x, y) => Math.abs(y.a - y.b) - Math.abs(x.a - x.b))
      .map(({ key, a, b }) => ({
        names: JSON.parse(key) as SequenceShares['names'],
        real: a,
        generated: b,
      })),
  };
}

function countTriples(traces: readonly Trace[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const trace of traces) {
    const names = [null, null, ...trace.map(({ name }) => name), null, null];
    for (let end = 3; end <= names.length; end++)
      addTo(counts, JSON.stringify(names.slice(end - 3, end)));
  }
  return counts;
}

export function compareLengths(
  real: readonly Trace[],
  generated: readonly Trace[],
): Measure<LengthShares> {
  const lengthsOf = (traces: readonly Trace[]): Sorted =>
    sorted(traces.map(({ length }) => length));
  const cases = Array.from(
    cumulativeShares(lengthsOf(real), lengthsOf(generated)),
    ({ value, a, b }) => ({ events: value, real: a, generated: b }),
  );
  const differenceOf = (one: LengthShares): number => Math.abs(one.real - one.generated);
  return {
    distance: differenceOf(maxBy(cases, differenceOf) as LengthShares),
    cases: cases.filter(differenceOf).sort((a, b) => differenceOf(b) - differenceOf(a)),
  };
}

export function compareGaps(
  real: readonly Trace[],
  generated: readonly Trace[],
): Measure<GapDistance> {
  const [a, b] = [gapsByPair(real), gapsByPair(generated)];
  const shared = [...a].flatMap(([key, ofA]) => {
    const ofB = b.get(key);
    return ofB ? { key, ofA, ofB } : [];
  });
  // Where nothing can be compared, the distance is not 0, which would pass any check.
  if (shared.length === 0) return { distance: a.size + b.size > 0 ? 1 : 0, cases: [] };
  const common = shared.filter(({ ofA, ofB }) => Math.min(ofA.length, ofB.length) >= MIN_GAPS);
  const pairs = (common.length > 0 ? common : shared).map(({ key, ofA, ofB }) => {
    const [from, to] = JSON.parse(key) as [string, string];
    return {
      case: { from, to, distance: ksDistance(sorted(ofA), sorted(ofB)) },
      weight: ofA.length,
    };
  });
  return weightedMean(pairs);
}

function gapsByPair(traces: readonly Trace[]): Map<string, number[]> {
  const gaps = new Map<string, number[]>();
  for (const trace of traces) {
    for (const [index, { name, time }] of trace.entries()) {
      const next = trace[index + 1];
      if (next) entryOf(gaps, JSON.stringify([name, next.name]), () => []).push(next.time - time);
    }
  }
  return gaps;
}
