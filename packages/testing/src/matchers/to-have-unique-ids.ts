import { SynodeError } from '@synode/core/internal/diagnostics';
import { eventsOf, isFilledId, liveSourceOf } from '@synode/core/internal/events';
import { show } from '@synode/core/internal/utils';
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

const NAME = 'toHaveUniqueIds';
const ALL_ARRIVALS =
  'The indexes count every arrival, also those that `events` leaves out. To check only the others, pass `events`.';

export function toHaveUniqueIds(this: MatcherContext, received: unknown): MatcherResult {
  const kept = eventsOf(received, NAME);
  const events = liveSourceOf(received)?.deliveries() ?? kept;
  if (events.length === 0) return noEvents(this, NAME);
  if (events.every(({ id }) => isFilledId(id))) {
    return nothingChecked(this, NAME, 'no event came with an id.', [
      'Each was given a new one when it was read. To find a double fire, use toContainEvent with { times }.',
    ]);
  }

  const firstWith = new Map<string, Located>();
  const repeats: [first: Located, again: Located][] = [];
  for (const located of locate(events)) {
    const id = idOf(located);
    const first = firstWith.get(id);
    if (first) repeats.push([first, located]);
    else firstWith.set(id, located);
  }

  const explain = (): Explanation =>
    repeats.length === 0
      ? [`no id came twice in ${pluralize(events.length, 'event')}, but expected one to.`]
      : [
          `${formatShare(repeats.length, events.length, 'event')} repeated an earlier id.`,
          ...groupFailures(
            repeats.map((pair) => toFailure(...pair)),
            'event',
          ),
          events.length > kept.length ? [ALL_ARRIVALS] : [],
        ];
  return {
    ...result(NAME, repeats.length === 0, explain, () => repeats.flat()),
    ...(events !== kept && { checked: events }),
  };
}

function idOf({ event: { id }, index }: Located): string {
  if (typeof id === 'string' || typeof id === 'number') return String(id);
  throw new SynodeError(
    `${NAME}: events[${index}].id must be a string or a number, but got ${show(id)}.` +
      (id === undefined ? ' If it is under another key, use eventsFrom.' : ''),
  );
}

function toFailure(first: Located, again: Located): Failure {
  const { id, name, userId } = again.event;
  const isCopy = name === first.event.name && userId === first.event.userId;
  return {
    title: `${quote(name)} ${isCopy ? 'came again with the same id' : 'has the id of another event'}`,
    details: () => [
      ['id', show(id)],
      ['first', describeLocated(first)],
      ['again', describeLocated(again)],
    ],
  };
}
