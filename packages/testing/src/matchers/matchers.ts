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

/** Every matcher, in the form that each runner's `expect.extend` takes. */
export const matchers: {
  [Name in keyof SynodeMatchers]: (
    this: MatcherContext,
    received: unknown,
    ...args: Parameters<SynodeMatchers[Name]>
  ) => MatcherResult;
} = {
  toMatchEventSchema,
  toPassSchema,
  toContainEvent,
  toContainSequence,
  toFollowJourney,
  toHaveConversion,
  toBeChronological,
  toHaveUniqueIds,
};
