import { checkOptions, checkValue, eventsOf, grouped, rules, show } from '@synode/core/internal';
import { isSame } from './events/differences.ts';
import { checkSubset, matches, type EventPattern } from './events/event-pattern.ts';
import { locate, type Located } from './events/located.ts';
import { nearestMiss } from './explain/nearest-miss.ts';
import { showPattern } from './explain/show-expected.ts';
import { count, rows, tally, where } from './explain/words.ts';
import { noEvents, result, type MatcherContext, type MatcherResult } from './result.ts';

const NAME = 'toContainEvent';
const MAX_LISTED = 4;

/** The options of `toContainEvent`. */
export interface ContainEventOptions {
  /** The exact number of matching events. By default, any number from 1 up will do. */
  times?: number;
}

export function toContainEvent(
  this: MatcherContext,
  received: unknown,
  name: string,
  payload?: object,
  options: ContainEventOptions = {},
): MatcherResult {
  checkValue(`${NAME}: the name`, name, rules.text);
  checkSubset(NAME, payload);
  checkOptions(NAME, options, { times: rules.integer(0) });
  const events = eventsOf(received, NAME);
  if (events.length === 0) return noEvents(this, NAME);

  const { times } = options;
  const pattern: EventPattern = { name, payload };
  const all = locate(events);
  const found = all.filter(({ event }) => matches(event, pattern));
  const pass = times === undefined ? found.length > 0 : found.length === times;

  return result(NAME, pass, () => {
    const wanted = showPattern(pattern);
    const seen = `found ${wanted} ${count(found.length, 'time')}`;
    if (pass) {
      const expected = times === undefined ? 'none' : 'any other number';
      return [`${seen}, but expected ${expected}.`, listed(found)];
    }
    if (times !== undefined && found.length > times) {
      return [
        `too many: ${seen}, but expected ${grouped(times)}.`,
        listed(found),
        doubleFire(found),
      ];
    }
    const miss = nearestMiss(all, pattern);
    if (times !== undefined && found.length > 0) {
      return [`too few: ${seen}, but expected ${grouped(times)}.`, listed(found), miss];
    }
    return [
      `no ${wanted} among ${count(events.length, 'event')}.`,
      miss,
      events.some((event) => event.name === name) ? [] : [`Names received: ${tally(events)}`],
      payload && 'times' in payload
        ? ['To count events, pass { times } third: toContainEvent(name, undefined, { times }).']
        : [],
    ];
  });
}

function listed(found: readonly Located[]): string[] {
  const hidden = found.length - MAX_LISTED;
  return [
    ...found
      .slice(0, MAX_LISTED)
      .flatMap((one) => [where(one), ...rows(['payload', show(one.event.payload)])]),
    ...(hidden > 0 ? [`… and ${grouped(hidden)} more`] : []),
  ];
}

function doubleFire(found: readonly Located[]): string[] {
  const previous = new Map<unknown, Located>();
  for (const second of found) {
    const { id, userId, payload } = second.event;
    const first = previous.get(userId);
    previous.set(userId, second);
    if (!first || !isSame(first.event.payload, payload)) continue;
    const pair = `events[${first.index}] and events[${second.index}]`;
    return id !== undefined && id === first.event.id
      ? [`${pair} have the same id: one event was delivered twice.`]
      : [`${pair} have the same user and payload: it may have fired twice.`];
  }
  return [];
}
