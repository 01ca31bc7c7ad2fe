import { checkOptions, rules, SynodeError } from '@synode/core/internal/diagnostics';
import {
  type EventLike,
  eventsOf,
  type IgnoredNames,
  ignoreRule,
  ignoring,
  isAutomatic,
} from '@synode/core/internal/events';
import { formatCount, nearest, show } from '@synode/core/internal/utils';
import type { Difference } from '../events/differences.ts';
import { fieldDifferences, isSentDate, readPattern } from '../events/event-pattern.ts';
import { locate, type Located } from '../events/located.ts';
import { requirePattern, requirePayload, requirePayloadKeys } from '../events/visible-fields.ts';
import { countNames, pluralize } from '../messages/format.ts';
import { alignTimelines, type Expected, showTimelines } from '../messages/timeline-diff.ts';
import {
  type Explanation,
  type MatcherContext,
  type MatcherResult,
  noEvents,
  nothingChecked,
  result,
} from './result.ts';

const NAME = 'toMatchEvents';

const pathRule = rules.custom(
  "a dotted path such as 'order.id'",
  (path) => typeof path === 'string' && /[^.*[\]]/.test(path),
);

/** The events that `toMatchEvents` compares with: a list, or anything with one in `events`. */
export type ExpectedEvents =
  readonly ExpectedEvent[] | { readonly events: readonly ExpectedEvent[] };

type ExpectedEvent = Pick<
  EventLike,
  'name' | 'payload' | 'userId' | 'anonymousId' | 'groupId' | 'kind' | 'page' | 'context'
>;

/** The options of `toMatchEvents`. */
export interface MatchEventsOptions {
  /** Names to leave out, of the received and the expected events alike. */
  ignore?: IgnoredNames;
  /** Dotted paths in the payload that may differ or be missing. `'items.price'` covers every item. */
  omit?: readonly string[];
}

export function toMatchEvents(
  this: MatcherContext,
  received: unknown,
  expected: ExpectedEvents,
  options: MatchEventsOptions = {},
): MatcherResult {
  checkOptions(NAME, options, { ignore: ignoreRule, omit: rules.listOf(pathRule) });
  const ignores = ignoring(options.ignore);
  const wanted = readExpected(expected, ignores);
  const events = eventsOf(received, NAME);
  if (events.length === 0) return noEvents(this, NAME);

  const names = new Set(wanted.map(({ pattern }) => pattern.name));
  const got = locate(events).filter(
    ({ event }) => !ignores(event.name) && (names.has(event.name) || !isAutomatic(event)),
  );
  if (got.length === 0) {
    return nothingChecked(
      this,
      NAME,
      'every event is ignored, or one that an SDK sends by itself.',
      [`Names received: ${countNames(events)}`],
    );
  }

  for (const { pattern } of wanted) {
    const { name, anonymousId, groupId } = pattern;
    requirePattern(NAME, events, { name, anonymousId, groupId });
  }

  const omitted = (options.omit ?? []).map(segmentsOf);
  const differ = ({ pattern }: Expected, { event }: Located): Difference[] =>
    fieldDifferences(event, pattern).filter(
      (one) => !isSentDate(one) && !omitted.some((path) => covers(path, one)),
    );
  let pass = got.length === wanted.length;
  for (const [step, located] of got.entries()) {
    const one = wanted[step];
    const found = one?.pattern.name === located.event.name ? differ(one, located) : undefined;
    if (found?.length) requirePayloadKeys(NAME, [located], missingKeys(found));
    if (found?.length !== 0) pass = false;
  }

  const explain = (): Explanation => {
    if (pass) return [`all ${pluralize(got.length, 'event')} matched, but expected a difference.`];
    const sizes =
      got.length === wanted.length
        ? ''
        : ` Received ${formatCount(got.length)}, but expected ${formatCount(wanted.length)}.`;
    return [
      `the events differ.${sizes}`,
      ['- Expected', '+ Received'],
      showTimelines(alignTimelines(wanted, got, differ)),
      unusedPaths(options.omit ?? [], wanted),
    ];
  };
  return result(NAME, pass, explain, () =>
    alignTimelines(wanted, got, differ).flatMap((line) =>
      line.isSame ? [] : (line.located ?? []),
    ),
  );
}

function readExpected(expected: ExpectedEvents, ignores: (name: string) => boolean): Expected[] {
  const wanted = locate(eventsOf(expected, `${NAME}: the first argument`))
    .filter(({ event }) => !ignores(event.name))
    .map(({ event, index }) => {
      requirePayload(NAME, event, `expected[${index}]`);
      // An event with an id comes from a run, and its other fields are that run's. Any other was
      // written for this check, so each of its fields counts.
      const { id, name, payload } = event;
      const given =
        id === undefined
          ? { ...event, sessionId: undefined, timestamp: undefined }
          : { name, payload: payload ?? undefined };
      const pattern = readPattern(`${NAME}: expected[${index}]`, given);
      return { pattern, index };
    });
  if (wanted.length > 0) return wanted;
  throw new SynodeError(
    `${NAME}: no event is expected, or each is ignored. If none is what you expect, use toHaveNoEvents.`,
  );
}

/** `items[0].price` as `['payload', 'items', '0', 'price']`. `[]` and `*` stand for any item. */
function segmentsOf(path: string): string[] {
  return [
    'payload',
    ...path
      .replace(/\[\]/g, '.*')
      .split(/[.[\]]/)
      .filter(Boolean),
  ];
}

/** Whether the difference is at or below the omitted path, which may leave out array indexes. */
function covers(omitted: readonly string[], { path }: Difference): boolean {
  const rest = [...omitted];
  for (const key of path) {
    if (rest.length === 0) break;
    // A key may itself contain dots.
    const parts = String(key).split('.');
    if (rest[0] === '*') rest.shift();
    else if (parts.every((part, index) => part === rest[index])) rest.splice(0, parts.length);
    else if (typeof key !== 'number') return false;
  }
  return rest.length === 0;
}

/** A hint for each omitted path that starts with a key which no expected payload has. */
function unusedPaths(omit: readonly string[], wanted: readonly Expected[]): string[] {
  const keys = new Set(wanted.flatMap(({ pattern }) => Object.keys(pattern.payload ?? {})));
  return omit.flatMap((path) => {
    const [, first = '', second = ''] = segmentsOf(path);
    if (keys.has(first) || keys.has(path)) return [];
    const guess = nearest(first === 'payload' ? second : first, keys);
    return guess
      ? `No expected payload has the omitted ${show(path)}. Did you mean ${show(guess)}?`
      : [];
  });
}

function missingKeys(found: readonly Difference[]): string[] {
  return found.flatMap(({ path: [field, key, ...deeper], received }) =>
    field === 'payload' && key !== undefined && deeper.length === 0 && received === undefined
      ? String(key)
      : [],
  );
}
