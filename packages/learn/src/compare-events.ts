import {
  compareGaps,
  compareLengths,
  compareSequences,
  type GapDistance,
  type LengthShares,
  type SequenceShares,
} from './compare/paths.ts';
import { comparePayloads, type FieldDistance } from './compare/payloads.ts';
import { type Events, readLog } from './log/read-log.ts';

const WORST_CASES = 5;

/** What `compareEvents` returns. Each distance is from 0, for alike, to 1, for nothing in common. */
export interface Comparison {
  /** Between the shares of each three names in a row. */
  readonly sequences: number;
  /** Between the numbers of events that users have. */
  readonly lengths: number;
  /** Between the waits from one name to another, as a mean over the pairs of names. */
  readonly gaps: number;
  /** Between the types and values of a field, as a mean over the fields. */
  readonly payloads: number;
  /** Up to five cases for each distance, from the worst. They hold no payload values. */
  readonly worst: {
    readonly sequences: readonly SequenceShares[];
    readonly lengths: readonly LengthShares[];
    readonly gaps: readonly GapDistance[];
    readonly payloads: readonly FieldDistance[];
  };
}

/**
 * Measures how far generated events are from real ones. Two samples of the same users' behaviour
 * also differ by chance, and the smaller they are, the more.
 *
 * @example
 * ```ts
 * import { collect } from '@synode/core';
 * import { shop } from '@synode/fixtures';
 * import { compareEvents, learn } from '@synode/learn';
 *
 * const real = collect(shop.journeys, { users: 500, seed: 1 });
 * const twin = collect(learn(real).journey, { users: 500, seed: 1 });
 * const { sequences, worst } = compareEvents(real, twin);
 * console.log(sequences, worst.sequences[0]);
 * ```
 */
export function compareEvents(real: Events, generated: Events): Comparison {
  const a = readLog(real, 'compareEvents, real');
  const b = readLog(generated, 'compareEvents, generated');
  const sequences = compareSequences(a.traces, b.traces);
  const lengths = compareLengths(a.traces, b.traces);
  const gaps = compareGaps(a.traces, b.traces);
  const payloads = comparePayloads(a, b);
  return {
    sequences: sequences.distance,
    lengths: lengths.distance,
    gaps: gaps.distance,
    payloads: payloads.distance,
    worst: {
      sequences: sequences.cases.slice(0, WORST_CASES),
      lengths: lengths.cases.slice(0, WORST_CASES),
      gaps: gaps.cases.slice(0, WORST_CASES),
      payloads: payloads.cases.slice(0, WORST_CASES),
    },
  };
}
