import { checkOptions, checkValue, rules } from '@synode/core/internal/diagnostics';
import { eventsOf } from '@synode/core/internal/events';
import { formatCount } from '@synode/core/internal/utils';
import { isSame } from '../events/differences.ts';
import {
  checkPattern,
  type EventFilter,
  type EventPattern,
  FILTER_RULES,
  matches,
} from '../events/event-pattern.ts';
import { locate, type Located } from '../events/located.ts';
import { requirePattern } from '../events/visible-fields.ts';
import { describeClosest, findClosest } from '../messages/closest-match.ts';
import { countNames, listEvents, pluralize } from '../messages/format.ts';
import { showPattern } from '../messages/show-expected.ts';
import {
  type Explanation,
  type MatcherContext,
  type MatcherResult,
  noEvents,
  result,
} from './result.ts';

const NAME = 'toContainEvent';

/** The options of `toContainEvent`. */
export interface ContainEventOptions extends EventFilter {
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
  checkOptions(NAME, options, { times: rules.integer(0), ...FILTER_RULES });
  const { times, ...filter } = options;
  const pattern: EventPattern = { name, payload, ...filter };
  checkPattern(NAME, pattern);
  const events = eventsOf(received, NAME);
  if (events.length === 0) return noEvents(this, NAME);
  requirePattern(NAME, events, pattern);

  const all = locate(events);
  const found = all.filter(({ event }) => matches(event, pattern));
  const pass = times === undefined ? found.length > 0 : found.length === times;

  const explain = (): Explanation => {
    const wanted = showPattern(pattern);
    const seen = `found ${wanted} ${pluralize(found.length, 'time')}`;
    if (pass) {
      const expected = times === undefined ? 'none' : 'any other number';
      return [`${seen}, but expected ${expected}.`, listEvents(found)];
    }
    if (times !== undefined && found.length > times) {
      return [
        `too many: ${seen}, but expected ${formatCount(times)}.`,
        listEvents(found),
        doubleFire(found),
      ];
    }
    const closest = describeClosest(all, pattern);
    if (times !== undefined && found.length > 0) {
      return [`too few: ${seen}, but expected ${formatCount(times)}.`, listEvents(found), closest];
    }
    return [
      `no ${wanted} among ${pluralize(events.length, 'event')}.`,
      closest,
      events.some((event) => event.name === name) ? [] : [`Names received: ${countNames(events)}`],
    ];
  };
  return result(NAME, pass, explain, () => {
    const closest = found.length > 0 ? undefined : findClosest(all, pattern);
    return closest ? [closest.located] : found;
  });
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
