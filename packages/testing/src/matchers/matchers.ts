import { show, SynodeError } from '@synode/core/internal';
import { count } from './explain/words.ts';
import type { MatcherContext, MatcherResult } from './result.ts';
import type { SynodeMatchers } from './synode-matchers.ts';
import { toBeChronological } from './to-be-chronological.ts';
import { toContainEvent } from './to-contain-event.ts';
import { toContainSequence } from './to-contain-sequence.ts';
import { toFollowJourney } from './to-follow-journey.ts';
import { toHaveConversion } from './to-have-conversion.ts';
import { toHaveUniqueIds } from './to-have-unique-ids.ts';
import { toMatchEventSchema } from './to-match-event-schema.ts';
import { toPassSchema } from './to-pass-schema.ts';

type Matcher<Args extends unknown[]> = (
  this: MatcherContext,
  received: unknown,
  ...args: Args
) => MatcherResult;

/** Every matcher, in the form that each runner's `expect.extend` takes. */
export const matchers: {
  [Name in keyof SynodeMatchers]: Matcher<Parameters<SynodeMatchers[Name]>>;
} = {
  toMatchEventSchema: taking(1, toMatchEventSchema),
  toPassSchema: taking(2, toPassSchema),
  toContainEvent: taking(3, toContainEvent),
  toContainSequence: taking(1, toContainSequence),
  toFollowJourney: taking(2, toFollowJourney),
  toHaveConversion: taking(2, toHaveConversion),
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
