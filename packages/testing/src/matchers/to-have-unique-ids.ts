import { eventsOf, show, SynodeError } from '@synode/core/internal';
import { locate, type Located } from './events/located.ts';
import { faultGroups, type Fault } from './explain/fault-groups.ts';
import { count, quote, share, where } from './explain/words.ts';
import { noEvents, result, type MatcherContext, type MatcherResult } from './result.ts';

const NAME = 'toHaveUniqueIds';

export function toHaveUniqueIds(this: MatcherContext, received: unknown): MatcherResult {
  const events = eventsOf(received, NAME);
  if (events.length === 0) return noEvents(this, NAME);

  const firstWith = new Map<string | number, Located>();
  const repeats: Fault[] = [];
  for (const located of locate(events)) {
    const id = idOf(located);
    const first = firstWith.get(id);
    if (first) repeats.push(toFault(first, located));
    else firstWith.set(id, located);
  }

  return result(NAME, repeats.length === 0, () =>
    repeats.length === 0
      ? [`no id came twice in ${count(events.length, 'event')}, but expected one to.`]
      : [
          `${share(repeats.length, events.length, 'event')} repeated an earlier id.`,
          ...faultGroups(repeats, 'event'),
        ],
  );
}

function idOf({ event: { id }, index }: Located): string | number {
  if (typeof id === 'string' || typeof id === 'number') return id;
  throw new SynodeError(
    `${NAME}: events[${index}].id must be a string or a number, but got ${show(id)}.`,
  );
}

function toFault(first: Located, again: Located): Fault {
  const { id, name, userId } = again.event;
  const isCopy = name === first.event.name && userId === first.event.userId;
  return {
    title: `${quote(name)} ${isCopy ? 'came again with the same id' : 'has the id of another event'}`,
    details: () => [
      ['id', show(id)],
      ['first', where(first)],
      ['again', where(again)],
    ],
  };
}
