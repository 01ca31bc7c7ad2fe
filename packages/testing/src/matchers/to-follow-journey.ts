import type { Journeys } from '@synode/core';
import { checkOptions, rules } from '@synode/core/internal/diagnostics';
import {
  eventsOf,
  type IgnoredNames,
  ignoreRule,
  ignoring,
  isAutomatic,
} from '@synode/core/internal/events';
import { compileJourneys, findEndlessState } from '@synode/core/internal/runs';
import { pathsOf } from '../events/by-user.ts';
import type { Located } from '../events/located.ts';
import { type Failure, groupFailures } from '../messages/failure-groups.ts';
import {
  countNames,
  describeLocated,
  formatList,
  formatPath,
  formatRows,
  formatShare,
  pluralize,
  quote,
  type Row,
  userRow,
} from '../messages/format.ts';
import { diagnose } from './follow/diagnose.ts';
import { buildGraph } from './follow/graph.ts';
import { type Deviation, startAt, walk } from './follow/position.ts';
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
   * With `true`, only at the end. With `false`, anywhere, as in a run that was cut short.
   * That is the default for a state machine with no way out.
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

  // Every run of a state machine with no way out is cut short by `until`.
  const { complete = compiled.some(findEndlessState) ? false : undefined } = options;
  const ignores = ignoring(options.ignore);
  const graph = buildGraph(compiled, { allowsDropOff: complete !== true, ignores });
  const isChecked = ({ event }: Located): boolean =>
    !ignores(event.name) && (graph.names.has(event.name) || !isAutomatic(event));
  const paths = pathsOf(events, NAME)
    .map((path) => path.filter(isChecked))
    .filter((path) => path.length > 0);
  if (paths.length === 0) {
    return nothingChecked(
      this,
      NAME,
      'every event is ignored, or one that an SDK sends by itself.',
      [`Names received: ${countNames(events)}`],
    );
  }

  const start = startAt(graph.start);
  const deviations = paths.flatMap((path): Deviation[] => {
    const names = path.map(({ event }) => event.name);
    const { taken, position } = walk(start, names);
    const follows = taken === path.length && (position.canEnd || complete === false);
    return follows ? [] : [{ path, names, taken, position }];
  });

  const explain = (): Explanation => {
    const ids = formatList(compiled.map(({ id }) => quote(id)));
    if (deviations.length === 0) {
      const [path = []] = paths;
      return [
        `${pluralize(paths.length, 'user')} followed ${ids}, but expected one to leave the path.`,
        formatRows(userRow(path), ['path', formatPath(path)]),
      ];
    }
    const failures = deviations.map((one) =>
      toFailure(one, () => diagnose(one, start, graph.names)),
    );
    return [
      `${formatShare(deviations.length, paths.length, 'user')} left the path of ${ids}.`,
      ...groupFailures(failures, 'user'),
    ];
  };
  return result(NAME, deviations.length === 0, explain, () =>
    deviations.flatMap(({ path, taken }) => path[taken] ?? path.slice(-1)),
  );
}

function toFailure({ path, taken, position }: Deviation, causes: () => string[]): Failure {
  const [last, wrong] = [path[taken - 1], path[taken]];
  const place = last ? `after ${quote(last.event.name)}` : 'as the first event';
  return {
    title: wrong ? `unexpected ${quote(wrong.event.name)} ${place}` : `stopped early, ${place}`,
    details: () => {
      const expected = [...position.next.keys()].map((name) => quote(name));
      if (position.canEnd) expected.push('no more events');
      const ending = `✗ ${wrong ? formatPath([wrong]) : '(no more events)'}`;
      return [
        [wrong ? 'event' : 'last', describeLocated(wrong ?? (last as Located))],
        ['path', last ? `${formatPath(path.slice(0, taken))} → ${ending}` : ending],
        [
          'expected',
          formatList(expected, ' or ') || 'a drop-off, which { complete: true } rules out',
        ],
        ...causes().map((cause, index): Row => [index === 0 ? 'cause' : 'or', cause]),
      ];
    },
  };
}
