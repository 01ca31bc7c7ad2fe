import { liveSourceOf } from '@synode/core/internal';
import { expect as base, type Expect } from '@playwright/test';
import type { SynodeMatchers } from '@synode/testing';
import {
  eventsOf,
  matchers,
  retrying,
  type MatcherResult,
  type RetryingMatcher,
} from '@synode/testing/internal';
import type { Analytics } from './analytics/fixtures.ts';
import { evidence } from './evidence.ts';

/** The matchers as Playwright types an extension. A result that is a promise must be awaited. */
type Extension<Result> = {
  [Name in keyof SynodeMatchers]: (
    received: unknown,
    ...args: Parameters<SynodeMatchers[Name]>
  ) => Name extends 'toMatchEventSchema' ? MatcherResult : Result;
};

type Asymmetric = Pick<SynodeMatchers<Record<string, unknown>>, 'toMatchEventSchema'>;

type MatchersOf<E> = E extends (actual: unknown) => infer Matchers ? Matchers : never;

/** A call of `expect` on an `Actual`, or on `any`, for which Playwright would offer no extension. */
type Call<Actual, Result> = <T extends Actual>(
  actual: T,
  messageOrOptions?: Parameters<Expect>[1],
) => MatchersOf<Expect<Extension<Result>>> & ReturnType<typeof base<T>>;

/** Playwright gives an extension one result type, so the two usual cases get calls of their own. */
type SynodeExpect = Call<readonly unknown[], MatcherResult> &
  Call<Analytics, Promise<MatcherResult>> &
  Expect<Extension<MatcherResult | Promise<MatcherResult>>> &
  Asymmetric & { not: Asymmetric };

// One event is never live, and an asymmetric matcher has to answer at once.
const { toMatchEventSchema, ...onLists } = matchers;

/** Playwright's `expect`, with Synode's matchers. On `analytics` they retry, so await them. */
export const expect = base.extend({
  ...Object.fromEntries(Object.entries(onLists).map(([name, it]) => [name, bind(name, it)])),
  toMatchEventSchema,
}) as unknown as SynodeExpect;

/** Makes a matcher retry, and keeps what it is given for the report. */
function bind(name: string, matcher: Parameters<typeof retrying>[1]): RetryingMatcher {
  const retried = retrying(name, function (received, ...args) {
    const result = matcher.call(this, received, ...args);
    if (name === 'toPassSchema') evidence().eventSchema = args[0];
    if (name === 'toFollowJourney') evidence().journeys = args[0];
    // `analytics` attaches a report of its own.
    if (result.pass === this.isNot && !liveSourceOf(received)?.retries) {
      evidence().events = eventsOf(received);
    }
    return result;
  });
  return function (received, ...args) {
    const verdict = retried.call(this, received, ...args);
    if ('then' in verdict) (evidence().verdicts ??= []).push(verdict);
    return verdict;
  };
}
