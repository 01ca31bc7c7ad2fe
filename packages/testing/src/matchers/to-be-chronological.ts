import {
  eventsOf,
  isFilledTime,
  type LiveSource,
  liveSourceOf,
  readTime,
} from '@synode/core/internal/events';
import { formatCount, groupBy } from '@synode/core/internal/utils';
import { byUser } from '../events/by-user.ts';
import { locate, type Located } from '../events/located.ts';
import { type Failure, groupFailures } from '../messages/failure-groups.ts';
import { describeLocated, formatShare, pluralize, quote } from '../messages/format.ts';
import {
  type Explanation,
  type MatcherContext,
  type MatcherResult,
  noEvents,
  nothingChecked,
  result,
} from './result.ts';

const NAME = 'toBeChronological';

interface Timed extends Located {
  readonly time: number;
}

type StepBack = readonly [before: Timed, after: Timed];

export function toBeChronological(this: MatcherContext, received: unknown): MatcherResult {
  const events = eventsOf(received, NAME);
  if (events.length === 0) return noEvents(this, NAME);

  const timed = locate(events)
    .filter(({ event }) => !isFilledTime(event.timestamp))
    .map((located) => ({ ...located, time: timeOf(located) }));
  if (timed.length === 0) {
    return nothingChecked(this, NAME, 'no event came with a timestamp.', [
      'Each was given one when it was read, so they are always in order.',
    ]);
  }
  const source = liveSourceOf(received);
  const sequences = source ? arrange(timed, source.sequences()) : [timed];
  const backwards = sequences.flatMap(stepsBack);

  const explain = (): Explanation => {
    if (backwards.length === 0) {
      return [`time never went back in ${pluralize(events.length, 'event')}, but expected it to.`];
    }
    const paths = new Map(byUser(events).flatMap((path) => path.map(({ index }) => [index, path])));
    const userOf = ({ index }: Located): unknown => paths.get(index);
    const users = sequences.flatMap((one) => [...groupBy(one, userOf).values()]);
    return [
      `${formatShare(backwards.length, events.length, 'event')} went back in time.`,
      ...groupFailures(
        backwards.map((step) => toFailure(step, userOf)),
        'event',
      ),
      users.flatMap(stepsBack).length === 0
        ? [
            "Each user's own events are in order. generate and collect go user by user; stream goes by time.",
          ]
        : [],
    ];
  };
  return result(NAME, backwards.length === 0, explain, () => backwards.map(([, after]) => after));
}

/** Puts the events in the order of `sequences`, each with the index that it has in `events`. */
function arrange(
  timed: readonly Timed[],
  sequences: ReturnType<LiveSource['sequences']>,
): Timed[][] {
  const byEvent = new Map(timed.map((one) => [one.event, one]));
  return sequences.map((sequence) => sequence.flatMap((event) => byEvent.get(event) ?? []));
}

function timeOf({ event, index }: Located): number {
  return readTime(event.timestamp, `${NAME}: events[${index}].timestamp`);
}

function stepsBack(sequence: readonly Timed[]): StepBack[] {
  return sequence.flatMap((after, step): StepBack[] => {
    const before = sequence[step - 1];
    return before && after.time < before.time ? [[before, after]] : [];
  });
}

function toFailure([before, after]: StepBack, userOf: (one: Located) => unknown): Failure {
  const whose = userOf(before) === userOf(after) ? 'the same' : 'another';
  const gap = before.time - after.time;
  const iso = ({ time }: Timed): string => new Date(time).toISOString();
  return {
    title: `${quote(after.event.name)} is older than the event before it, of ${whose} user`,
    details: () => [
      ['event', describeLocated(after)],
      ['follows', describeLocated(before)],
      [
        'received',
        `${iso(after)} (${gap < 1 ? 'under 1' : formatCount(Math.round(gap))} ms earlier)`,
      ],
      ['expected', `${iso(before)} or later`],
    ],
  };
}
