import type { Journeys } from '@synode/core';
import { checkOptions, compileJourneys, eventsOf, isRegExp, rules } from '@synode/core/internal';
import { pathsOf } from './events/paths-of.ts';
import type { Located } from './events/located.ts';
import { faultGroups, type Fault } from './explain/fault-groups.ts';
import { trail } from './explain/trail.ts';
import {
  count,
  list,
  quote,
  rows,
  share,
  tally,
  userRow,
  where,
  type Row,
} from './explain/words.ts';
import { diagnose } from './follow/diagnose.ts';
import { buildGraph } from './follow/graph.ts';
import { startAt } from './follow/position.ts';
import { walk, type Departure } from './follow/walk.ts';
import {
  noEvents,
  nothingChecked,
  result,
  type MatcherContext,
  type MatcherResult,
} from './result.ts';

const NAME = 'toFollowJourney';

const patternRule = rules.custom(
  'an event name or a RegExp',
  (value) => rules.text.test(value) || isRegExp(value),
);

/** The options of `toFollowJourney`. */
export interface FollowJourneyOptions {
  /**
   * Where a user's events may stop. By default: at the end, or where a step has a `dropOff`.
   * With `true`, only at the end. With `false`, anywhere, as in a stream that was cut short.
   */
  complete?: boolean;
  /** Names to leave out, of the events and of the journeys' steps alike. */
  ignore?: readonly (string | RegExp)[];
}

export function toFollowJourney(
  this: MatcherContext,
  received: unknown,
  journeys: Journeys,
  options: FollowJourneyOptions = {},
): MatcherResult {
  const compiled = compileJourneys(journeys);
  checkOptions(NAME, options, { complete: rules.boolean, ignore: rules.listOf(patternRule) });
  const events = eventsOf(received, NAME);
  if (events.length === 0) return noEvents(this, NAME);

  const { complete, ignore = [] } = options;
  const ignores = (name: string): boolean =>
    // Unlike `test`, `search` keeps no state in a global RegExp.
    ignore.some((one) => (typeof one === 'string' ? one === name : name.search(one) !== -1));
  const paths = pathsOf(events, NAME)
    .map((path) => path.filter(({ event }) => !ignores(event.name)))
    .filter((path) => path.length > 0);
  if (paths.length === 0) {
    return nothingChecked(this, NAME, 'every event is ignored.', [
      `Names received: ${tally(events)}`,
    ]);
  }

  const graph = buildGraph(compiled, { allowsDropOff: complete !== true, ignores });
  const start = startAt(graph.start);
  const departures = paths.flatMap((path): Departure[] => {
    const names = path.map(({ event }) => event.name);
    const { taken, position } = walk(start, names);
    const follows = taken === path.length && (position.canEnd || complete === false);
    return follows ? [] : [{ path, names, taken, position }];
  });

  return result(NAME, departures.length === 0, () => {
    const ids = list(compiled.map(({ id }) => quote(id)));
    if (departures.length === 0) {
      const [path = []] = paths;
      return [
        `${count(paths.length, 'user')} kept to ${ids}, but expected one to leave the path.`,
        rows(userRow(path), ['path', trail(path)]),
      ];
    }
    const faults = departures.map((one) => toFault(one, () => diagnose(one, start, graph.names)));
    return [
      `${share(departures.length, paths.length, 'user')} left the path of ${ids}.`,
      ...faultGroups(faults, 'user'),
    ];
  });
}

function toFault({ path, taken, position }: Departure, causes: () => string[]): Fault {
  const [last, wrong] = [path[taken - 1], path[taken]];
  const place = last ? `after ${quote(last.event.name)}` : 'as the first event';
  return {
    title: wrong ? `unexpected ${quote(wrong.event.name)} ${place}` : `stopped early, ${place}`,
    details: () => {
      const expected = [...position.next.keys()].map((name) => quote(name));
      if (position.canEnd) expected.push('no more events');
      const ending = `✗ ${wrong ? trail([wrong]) : '(no more events)'}`;
      return [
        [wrong ? 'event' : 'last', where(wrong ?? (last as Located))],
        ['path', last ? `${trail(path.slice(0, taken))} → ${ending}` : ending],
        ['expected', list(expected, ' or ') || 'a drop-off, which { complete: true } rules out'],
        ...causes().map((cause, index): Row => [index === 0 ? 'cause' : 'or', cause]),
      ];
    },
  };
}
