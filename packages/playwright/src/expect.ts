import { expect as base, type Expect } from '@playwright/test';
import type { SynodeMatchers } from '@synode/testing';
import { type MatcherResult, matchers } from '@synode/testing/internal';
import type { Analytics } from './analytics/fixtures.ts';
import { bindEventMatcher, bindListMatcher } from './bind-matcher.ts';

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

const { toMatchEventSchema, ...onLists } = matchers;

/**
 * Playwright's `expect`, with Synode's matchers. On `analytics` they retry, so await them.
 *
 * @example
 * ```ts
 * import { shop } from '@synode/fixtures';
 * import { expect, test } from '@synode/playwright';
 *
 * test('the shop sends valid events', ({ synode }) => {
 *   expect(synode.collect(shop.journeys, { users: 20 })).toPassSchema(shop.schemas);
 * });
 * ```
 */
export const expect = base.extend({
  ...Object.fromEntries(
    Object.entries(onLists).map(([name, it]) => [name, bindListMatcher(name, it)]),
  ),
  toMatchEventSchema: bindEventMatcher(toMatchEventSchema),
}) as unknown as SynodeExpect;
