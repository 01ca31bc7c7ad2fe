import { checkValue, rules } from '@synode/core/internal/diagnostics';
import { type EventLike, eventsOf } from '@synode/core/internal/events';
import { grouped } from '@synode/core/internal/utils';
import { pathsOf } from '../events/by-user.ts';
import { type EventPattern, matches, progress, readPattern } from '../events/event-pattern.ts';
import { locate, type Located } from '../events/located.ts';
import { requirePattern } from '../events/visible-fields.ts';
import { nearestMiss } from '../messages/closest-match.ts';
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
import { showPattern } from '../messages/show-expected.ts';
import {
  type Explanation,
  type MatcherContext,
  type MatcherResult,
  noEvents,
  result,
} from './result.ts';

const NAME = 'toContainSequence';

const sequenceRule = rules.custom(
  'an array of one or more names or { name, payload }',
  (value) => Array.isArray(value) && value.length > 0,
);

interface Attempt {
  readonly path: readonly Located[];
  readonly reached: readonly Located[];
}

export function toContainSequence(
  this: MatcherContext,
  received: unknown,
  sequence: readonly (string | EventPattern)[],
): MatcherResult {
  checkValue(`${NAME}: the sequence`, sequence, sequenceRule);
  const patterns = Array.from(sequence, toPattern);
  const events = eventsOf(received, NAME);
  if (events.length === 0) return noEvents(this, NAME);
  for (const pattern of patterns) requirePattern(NAME, events, pattern);

  const attempts = pathsOf(events, NAME).map((path) => ({
    path,
    reached: progress(path, patterns),
  }));
  const furthest = attempts.reduce((most, { reached }) => Math.max(most, reached.length), 0);
  const leaders = attempts.filter(({ reached }) => reached.length === furthest);
  const missing = patterns[furthest];

  const explain = (): Explanation => {
    const users = share(leaders.length, attempts.length, 'user');
    const expected = list(patterns.map(showPattern), ' → ');
    if (!missing) {
      return [
        `${users} had the sequence, but expected none.`,
        rows(['sequence', expected], ...leaders.slice(0, 1).flatMap(describe)),
      ];
    }
    const { attempt, clue } = bestClue(leaders, missing);
    return [
      `no user had all ${count(patterns.length, 'step')} in order.`,
      [
        `• ${count(leaders.length, 'user')}: stuck before step ${grouped(furthest + 1)}, ${showPattern(missing)}`,
        ...rows(['expected', expected], ...describe(attempt)),
      ],
      clue.length > 0
        ? clue
        : [elsewhere(attempt, events, missing) ?? `Names received: ${tally(events)}`],
    ];
  };
  return result(NAME, !missing, explain, () => leaders.flatMap(({ reached }) => reached));
}

function toPattern(step: string | EventPattern, index: number): EventPattern {
  return readPattern(
    `${NAME}: sequence[${index}]`,
    typeof step === 'string' ? { name: step } : step,
  );
}

function describe({ path, reached }: Attempt): Row[] {
  const found = reached.map(({ event, index }) => `events[${index}] ${quote(event.name)}`);
  return [
    userRow(path),
    ['path', trail(path)],
    ['matched', found.length > 0 ? list(found) : undefined],
  ];
}

/** Of the users who got furthest, the first whose events say why they got no further. */
function bestClue(
  leaders: readonly Attempt[],
  missing: EventPattern,
): { attempt: Attempt; clue: string[] } {
  for (const attempt of leaders) {
    const clue = clueIn(attempt, missing);
    if (clue.length > 0) return { attempt, clue };
  }
  return { attempt: leaders[0] as Attempt, clue: [] };
}

function clueIn({ path, reached }: Attempt, missing: EventPattern): string[] {
  const last = reached.at(-1);
  const used = new Set(reached);
  const early = path.findLast((one) => !used.has(one) && matches(one.event, missing));
  if (early && last) {
    return [
      `Wrong order: events[${early.index}] ${quote(missing.name)} came before ` +
        `events[${last.index}] ${quote(last.event.name)}, and not after it.`,
    ];
  }
  return nearestMiss(path.slice(last ? path.indexOf(last) + 1 : 0), missing);
}

function elsewhere(
  { reached }: Attempt,
  events: readonly EventLike[],
  missing: EventPattern,
): string | undefined {
  const isIt = ({ event }: Located): boolean => matches(event, missing);
  const other = reached.some(isIt) ? undefined : locate(events).find(isIt);
  return other && `Only other users have it, such as ${where(other)}`;
}
