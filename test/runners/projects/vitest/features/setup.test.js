import { test as withFixture } from '@synode/vitest';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { startEndlessStream, useCheck, useMatchers } from '../features.cjs';

test('matchers', ({ synode }) => useMatchers(synode, expect));
test.concurrent("matchers on a test's own expect", (it) => useMatchers(it.synode, it.expect));
test('check', ({ synode }) => useCheck(synode, expect));

describe('a stream', () => {
  let reading;
  test('runs through its test and its hooks', ({ synode, onTestFinished }) => {
    reading = startEndlessStream(synode);
    onTestFinished(() => expect(reading.ended).toBe(false));
  });
  test('has ended by the next', () => vi.waitFor(() => expect(reading.ended).toBe(true)));
});

describe('hooks, the setup file and the fixture', () => {
  let inHook;
  beforeEach(({ synode }) => void (inHook = synode));
  afterEach(({ synode }) => expect(synode).toBe(inHook));

  withFixture('share one helper', ({ synode }) => expect(synode).toBe(inHook));

  const withOwn = withFixture.extend({ seed: ({ synode }, use) => use(synode.seed) });
  withOwn("and so do a user's fixtures", ({ seed }) => expect(seed).toBe(inHook.seed));
});
