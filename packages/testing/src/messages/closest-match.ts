import type { EventLike } from '@synode/core/internal/events';
import { nearest } from '@synode/core/internal/utils';
import type { Difference } from '../events/differences.ts';
import { type EventPattern, fieldDifferences, matches } from '../events/event-pattern.ts';
import type { Located } from '../events/located.ts';
import { fieldRows } from './field-rows.ts';
import { describeLocated, formatRows, pluralize, quote, type Row, showWithType } from './format.ts';
import { showExpected } from './show-expected.ts';

const MAX_FIELDS = 3;
const MAX_SHARED = 50;

/** An event that does not match a pattern, and where its fields differ. */
export interface Mismatch {
  readonly located: Located;
  readonly found: readonly Difference[];
}

/** The event that comes closest to `pattern` without matching it. */
export function findClosest(
  candidates: readonly Located[],
  pattern: EventPattern,
): Mismatch | undefined {
  const mismatches = candidates.filter(({ event }) => !matches(event, pattern));
  const otherNames = new Set(mismatches.map(({ event }) => event.name));
  const name = otherNames.has(pattern.name) ? pattern.name : nearest(pattern.name, otherNames);

  let best: (Mismatch & { cost: number }) | undefined;
  for (const mismatch of mismatches) {
    if (mismatch.event.name !== name) continue;
    const found = fieldDifferences(mismatch.event, pattern);
    const cost = found.reduce((sum, difference) => sum + costOf(difference), 0);
    if (!best || cost < best.cost) best = { located: mismatch, found, cost };
  }
  return best;
}

/** The event that comes closest to `pattern` without matching it, and how it differs. */
export function describeClosest(candidates: readonly Located[], pattern: EventPattern): string[] {
  const mismatch = findClosest(candidates, pattern);
  if (!mismatch) return [];
  const { name } = mismatch.located.event;
  return [
    `Closest match: ${describeLocated(mismatch.located)}`,
    ...formatRows(
      ['name', name === pattern.name ? undefined : `${quote(name)}, not ${quote(pattern.name)}`],
      ...differenceRows(mismatch),
    ),
  ];
}

/** The first few fields that differ, each with what was received and expected. */
export function differenceRows({ located, found }: Mismatch): Row[] {
  const hidden = found.length - MAX_FIELDS;
  return [
    ...found.slice(0, MAX_FIELDS).flatMap((one) => describe(one, located.event)),
    ['and', hidden > 0 ? pluralize(hidden, 'more field') : undefined],
  ];
}

/** The right value in the wrong type is nearer than another value. */
function costOf({ received, expected }: Difference): number {
  const isPlain = (value: unknown): boolean => typeof value !== 'object';
  return isPlain(received) && isPlain(expected) && String(received) === String(expected) ? 0.5 : 1;
}

function describe({ path, received, expected }: Difference, event: EventLike): Row[] {
  const [got, wanted] = fromNearDifference(received, expected);
  return [
    ...fieldRows(event, path, got),
    ['expected', typeof wanted === 'object' ? showExpected(wanted) : showWithType(wanted)],
  ];
}

/** Two long texts, such as URLs, would read the same if both were cut before they differ. */
function fromNearDifference(a: unknown, b: unknown): [unknown, unknown] {
  if (typeof a !== 'string' || typeof b !== 'string') return [a, b];
  let shared = 0;
  while (shared < a.length && a[shared] === b[shared]) shared++;
  const from = shared - MAX_SHARED;
  return from > 0 ? [`…${a.slice(from)}`, `…${b.slice(from)}`] : [a, b];
}
