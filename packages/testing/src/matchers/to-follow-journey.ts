import type { Journeys } from '@synode/core';
import { checkOptions, rules } from '@synode/core/internal/diagnostics';
import { eventsOf, isAutomatic } from '@synode/core/internal/events';
import { compileJourneys } from '@synode/core/internal/runs';
import { pathsOf } from '../events/by-user.ts';
import { type IgnoredNames, ignoreRule, ignoring } from '../events/ignore.ts';
import type { Located } from '../events/located.ts';
import { type Fault, faultGroups } from '../messages/failure-groups.ts';
import {
  count,
  list,
  quote,
  type Row,
  rows,
  share,
  tally,
  trail,
  userRow,
  where,
} from '../messages/format.ts';
import { diagnose } from './follow/diagnose.ts';
import { buildGraph } from './follow/graph.ts';
import { type Departure, startAt, walk } from './follow/position.ts';
import {
  type Explanation,
  type MatcherContext,
  type MatcherResult,
  noEvents,
  nothingChecked,
  result,
} from './result.ts';

const NAME = 'toFollowJourney';

/** The options of `toFollowJourney`. */
export interface FollowJourneyOptions {
  /**
   * Where a user's events may stop. By default: at the end, or where a step has a `dropOff`.
   * With `true`, only at the end. With `false`, anywhere, as in a stream that was cut short.
   */
  complete?: boolean;
  /** Names to leave out, of the events and of the journeys' steps alike. */
  ignore?: IgnoredNames;
}

export function toFollowJourney(
  this: MatcherContext,
  received: unknown,
  journeys: Journeys,
  options: FollowJourneyOptions = {},
): MatcherResult {
  const compiled = compileJourneys(journeys);
  checkOptions(NAME, options, { complete: rules.boolean, ignore: ignoreRule });
  const events = eventsOf(received, NAME);
  if (events.length === 0) return noEvents(this, NAME);

  const { complete } = options;
  const ignores = ignoring(options.ignore);
  const graph = buildGraph(compiled, { allowsDropOff: complete !== true, ignores });
  const isJudged = ({ event }: Located): boolean =>
    !ignores(event.name) && (graph.names.has(event.name) || !isAutomatic(event));
  const paths = pathsOf(events, NAME)
    .map((path) => path.filter(isJudged))
    .filter((path) => path.length > 0);
  if (paths.length === 0) {
    return nothingChecked(
      this,
      NAME,
      'every event is ignored, or one that an SDK sends by itself.',
      [`Names received: ${tally(events)}`],
    );
  }

  const start = startAt(graph.start);
  const departures = paths.flatMap((path): Departure[] => {
    const names = path.map(({ event }) => event.name);
    const { taken, position } = walk(start, names);
    const follows = taken === path.length && (position.canEnd || complete === false);
    return follows ? [] : [{ path, names, taken, position }];
  });

  const explain = (): Explanation => {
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
  };
  return result(NAME, departures.length === 0, explain, () =>
    departures.flatMap(({ path, taken }) => path[taken] ?? path.slice(-1)),
  );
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
