import type { EventLike } from '@synode/core/internal/events';
// Bundled, because loading it as a package would add 5 ms to the setup of every test file.
import { diffArrays } from 'diff/lib/diff/array.js';
import type { Difference } from '../events/differences.ts';
import type { EventPattern } from '../events/event-pattern.ts';
import type { Located } from '../events/located.ts';
import { differenceRows } from './closest-match.ts';
import { formatRows, pluralize, quote } from './format.ts';
import { showExpected } from './show-expected.ts';

/** Past this many edits a diff is slow and no help, so events are paired by position. */
const MAX_EDITS = 200;
const MAX_CHANGES = 6;
const CONTEXT = 2;

/** An expected event, and its place in the list that it came in. */
export interface Expected {
  readonly pattern: EventPattern;
  readonly index: number;
}

/** An event that is in one timeline, or a pair with one name that is in both. */
interface Line {
  readonly expected?: Expected | undefined;
  readonly located?: Located | undefined;
  /** Where a pair's fields differ. */
  readonly found: readonly Difference[];
  readonly isSame: boolean;
}

type Differ = (expected: Expected, located: Located) => Difference[];
type Pair = readonly [Expected | undefined, Located | undefined];

/** Pairs the events that match, and then those between them that at least share a name. */
export function alignTimelines(
  wanted: readonly Expected[],
  got: readonly Located[],
  differ: Differ,
): Line[] {
  const isNamedAlike = (a: Expected, b: Located): boolean => a.pattern.name === b.event.name;
  const isMatch = (a: Expected, b: Located): boolean =>
    isNamedAlike(a, b) && differ(a, b).length === 0;

  const pairs: Pair[] = [];
  let unpaired: Pair[] = [];
  function pairByName(): void {
    const expected = unpaired.flatMap(([one]) => one ?? []);
    const located = unpaired.flatMap(([, one]) => one ?? []);
    for (const pair of align(expected, located, isNamedAlike)) pairs.push(pair);
    unpaired = [];
  }
  for (const pair of align(wanted, got, isMatch)) {
    if (pair[0] && pair[1]) {
      pairByName();
      pairs.push(pair);
    } else unpaired.push(pair);
  }
  pairByName();

  return pairs.map(([expected, located]) => {
    const found = expected && located && differ(expected, located);
    return { expected, located, found: found ?? [], isSame: found?.length === 0 };
  });
}

function align(
  wanted: readonly Expected[],
  got: readonly Located[],
  isPair: (a: Expected, b: Located) => boolean,
): Pair[] {
  const changes = diffArrays<Expected | Located>([...wanted], [...got], {
    comparator: (a, b) => isPair(a as Expected, b as Located),
    maxEditLength: MAX_EDITS,
  });
  if (!changes) {
    return Array.from({ length: Math.max(wanted.length, got.length) }, (_, step): Pair[] => {
      const [a, b] = [wanted[step], got[step]];
      if (!a || !b || isPair(a, b)) return [[a, b]];
      return [
        [a, undefined],
        [undefined, b],
      ];
    }).flat();
  }
  let [a, b] = [0, 0];
  return changes.flatMap(({ added, removed, value }) =>
    value.map((): Pair => [added ? undefined : wanted[a++], removed ? undefined : got[b++]]),
  );
}

/** The first few changes, each with the matching events around it. */
export function showTimelines(lines: readonly Line[]): string[] {
  const changed = lines.flatMap(({ isSame }, step) => (isSame ? [] : step));
  const shown = changed.slice(0, MAX_CHANGES);
  const end = changed[MAX_CHANGES] ?? lines.length;
  const text: string[] = [];
  let skipped = 0;
  const noteSkipped = (): void => {
    if (skipped > 0) text.push(`  … ${pluralize(skipped, 'matching event')}`);
    skipped = 0;
  };
  for (const [step, line] of lines.slice(0, end).entries()) {
    if (shown.some((change) => Math.abs(change - step) <= CONTEXT)) {
      noteSkipped();
      text.push(...showLine(line));
    } else skipped++;
  }
  noteSkipped();
  const hidden = changed.length - shown.length;
  return hidden > 0 ? [...text, `… and ${pluralize(hidden, 'more difference')}`] : text;
}

function showLine({ expected, located, found, isSame }: Line): string[] {
  const row = (sign: string, place: string, { name, payload }: EventLike): string =>
    `${sign} ${place.padEnd(12)} ${quote(name)} ${showExpected(payload ?? {}, 60)}`;
  return [
    ...(expected && !isSame ? [row('-', `expected[${expected.index}]`, expected.pattern)] : []),
    ...(located ? [row(isSame ? ' ' : '+', `events[${located.index}]`, located.event)] : []),
    ...(located
      ? formatRows(...differenceRows({ located, found })).map((line) => `  ${line}`)
      : []),
  ];
}
