import { SynodeError } from '@synode/core/internal/diagnostics';
import { listIn, liveSourceOf } from '@synode/core/internal/events';
import { show } from '@synode/core/internal/utils';
import { count } from '../messages/format.ts';
import { holds, type MatcherContext, type MatcherResult, withNotes } from './result.ts';
import type { SynodeMatchers } from './synode-matchers.ts';
import { toBeChronological } from './to-be-chronological.ts';
import { toContainEvent } from './to-contain-event.ts';
import { toContainSequence } from './to-contain-sequence.ts';
import { toFollowJourney } from './to-follow-journey.ts';
import { toHaveConversion } from './to-have-conversion.ts';
import { toHaveNoEvents } from './to-have-no-events.ts';
import { toHaveUniqueIds } from './to-have-unique-ids.ts';
import { toMatchEventSchema } from './to-match-event-schema.ts';
import { toMatchEvents } from './to-match-events.ts';
import { toPassSchema } from './to-pass-schema.ts';

type Matcher<Args extends unknown[]> = (
  this: MatcherContext,
  received: unknown,
  ...args: Args
) => MatcherResult;

/** Every matcher, in the form that `expect.extend` takes. Each answers at once, for the events so far. */
export const matchers: {
  [Name in keyof SynodeMatchers]: Matcher<Parameters<SynodeMatchers[Name]>>;
} = {
  toMatchEventSchema: taking(1, toMatchEventSchema),
  toPassSchema: onAllSent(taking(2, toPassSchema)),
  toContainEvent: onAllSent(taking(3, toContainEvent)),
  toContainSequence: onAllSent(taking(1, toContainSequence)),
  toMatchEvents: onAllSent(taking(2, toMatchEvents)),
  toHaveNoEvents: onAllSent(taking(1, toHaveNoEvents)),
  toFollowJourney: onAllSent(taking(2, toFollowJourney)),
  toHaveConversion: onAllSent(taking(2, toHaveConversion)),
  toBeChronological: taking(0, toBeChronological),
  toHaveUniqueIds: taking(0, toHaveUniqueIds),
};

/** Refuses more than `most` arguments: whoever passes another believes that it is being checked. */
function taking<Args extends unknown[]>(
  most: Required<Args>['length'],
  matcher: Matcher<Args>,
): Matcher<Args> {
  return function (received, ...args) {
    const surplus = args.slice(most).find((argument) => argument !== undefined);
    if (surplus === undefined) return matcher.call(this, received, ...args);
    throw new SynodeError(
      `${matcher.name} takes ${count(most, 'argument')}, so ${show(surplus)} would have no effect. Remove it.`,
    );
  };
}

/** A live source keeps some events out of `events`. An assertion must not hold only because of that. */
function onAllSent<Args extends unknown[]>(matcher: Matcher<Args>): Matcher<Args> {
  return function (received, ...args) {
    const verdict = matcher.call(this, received, ...args);
    const sent = holds(verdict, this) ? liveSourceOf(received)?.sent() : undefined;
    const leftOut = sent ? sent.length - listIn(received, 'expect').length : 0;
    if (leftOut === 0) return verdict;
    const again = matcher.call(this, sent, ...args);
    if (holds(again, this)) return verdict;
    return withNotes(
      { ...again, judged: sent },
      `This counts ${count(leftOut, 'event')} that \`events\` leaves out, for a repeated id or a failed ` +
        'eventSchema. To check only the others, pass `events`.',
    );
  };
}
