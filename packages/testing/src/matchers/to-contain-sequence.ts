import { checkValue, rules } from '@synode/core/internal/diagnostics';
import { type EventLike, eventsOf } from '@synode/core/internal/events';
import { formatCount } from '@synode/core/internal/utils';
import { pathsOf } from '../events/by-user.ts';
import { type EventPattern, matches, progress, readPattern } from '../events/event-pattern.ts';
import { locate, type Located } from '../events/located.ts';
import { requirePattern } from '../events/visible-fields.ts';
import { describeClosest } from '../messages/closest-match.ts';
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
  const furthestAttempts = attempts.filter(({ reached }) => reached.length === furthest);
  const missing = patterns[furthest];

  const explain = (): Explanation => {
    const users = formatShare(furthestAttempts.length, attempts.length, 'user');
    const expected = formatList(patterns.map(showPattern), ' → ');
    if (!missing) {
      return [
        `${users} had the sequence, but expected none.`,
        formatRows(['sequence', expected], ...furthestAttempts.slice(0, 1).flatMap(describe)),
      ];
    }
    const { attempt, hint } = bestHint(furthestAttempts, missing);
    return [
      `no user had all ${pluralize(patterns.length, 'step')} in order.`,
      [
        `• ${pluralize(furthestAttempts.length, 'user')}: stopped before step ${formatCount(furthest + 1)}, ${showPattern(missing)}`,
        ...formatRows(['expected', expected], ...describe(attempt)),
      ],
      hint.length > 0
        ? hint
        : [inOtherUsers(attempt, events, missing) ?? `Names received: ${countNames(events)}`],
    ];
  };
  return result(NAME, !missing, explain, () => furthestAttempts.flatMap(({ reached }) => reached));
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
    ['path', formatPath(path)],
    ['matched', found.length > 0 ? formatList(found) : undefined],
  ];
}

/** Of the users who got furthest, the first whose events say why they got no further. */
function bestHint(
  furthestAttempts: readonly Attempt[],
  missing: EventPattern,
): { attempt: Attempt; hint: string[] } {
  for (const attempt of furthestAttempts) {
    const hint = hintFor(attempt, missing);
    if (hint.length > 0) return { attempt, hint };
  }
  return { attempt: furthestAttempts[0] as Attempt, hint: [] };
}

function hintFor({ path, reached }: Attempt, missing: EventPattern): string[] {
  const last = reached.at(-1);
  const used = new Set(reached);
  const early = path.findLast((one) => !used.has(one) && matches(one.event, missing));
  if (early && last) {
    return [
      `Wrong order: events[${early.index}] ${quote(missing.name)} came before ` +
        `events[${last.index}] ${quote(last.event.name)}, and not after it.`,
    ];
  }
  return describeClosest(path.slice(last ? path.indexOf(last) + 1 : 0), missing);
}

function inOtherUsers(
  { reached }: Attempt,
  events: readonly EventLike[],
  missing: EventPattern,
): string | undefined {
  const isIt = ({ event }: Located): boolean => matches(event, missing);
  const other = reached.some(isIt) ? undefined : locate(events).find(isIt);
  return other && `Only other users have it, such as ${describeLocated(other)}`;
}
