import { expect as base, type Expect } from '@playwright/test';
import type { SynodeMatchers } from '@synode/testing';
import {
  eventsOf,
  isLiveSource,
  matchers,
  retrying,
  type MatcherResult,
  type RetryingMatcher,
} from '@synode/testing/internal';
import { evidence } from './evidence.ts';

/** The matchers as Playwright types an extension. A result that is a promise must be awaited. */
type Extension<Result> = {
  [Name in keyof SynodeMatchers]: (
    received: unknown,
    ...args: Parameters<SynodeMatchers[Name]>
  ) => Name extends 'toMatchEventSchema' ? MatcherResult : Result;
};

type Asymmetric = Pick<SynodeMatchers<Record<string, unknown>>, 'toMatchEventSchema'>;

type SynodeExpect = {
  /** On an array, the matchers are synchronous. */
  <T extends readonly unknown[]>(
    actual: 0 extends 1 & T ? never : T,
    messageOrOptions?: Parameters<Expect>[1],
  ): ReturnType<Expect<Extension<MatcherResult>>>;
  not: Asymmetric;
} & Asymmetric &
  Expect<Extension<MatcherResult | Promise<MatcherResult>>>;

// One event is never live, and an asymmetric matcher has to answer at once.
const { toMatchEventSchema, ...onLists } = matchers;

/** Playwright's `expect`, with Synode's matchers. On `analytics` they retry, so await them. */
export const expect = base.extend({
  ...Object.fromEntries(Object.entries(onLists).map(([name, it]) => [name, bind(name, it)])),
  toMatchEventSchema,
}) as unknown as SynodeExpect;

/** Makes a matcher retry, and keeps what it is given for the report. */
function bind(name: string, matcher: Parameters<typeof retrying>[1]): RetryingMatcher {
  return retrying(name, function (received, ...args) {
    const result = matcher.call(this, received, ...args);
    if (name === 'toPassSchema') evidence().eventSchema = args[0];
    if (name === 'toFollowJourney') evidence().journeys = args[0];
    // `analytics` attaches a report of its own.
    if (result.pass === this.isNot && !isLiveSource(received)) {
      evidence().events = eventsOf(received);
    }
    return result;
  });
}
