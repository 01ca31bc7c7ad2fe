import { test as base, expect as baseExpect, mergeExpects, mergeTests } from '@playwright/test';
import { expect, fixtures, test } from '@synode/playwright';
import { startEndlessStream, useCheck, useMatchers } from '../features.cjs';
import { checkout } from '../support.cjs';

test('every matcher is synchronous on an array', ({ synode }) => useMatchers(synode, expect));

test('check shrinks a failure', ({ synode }) => useCheck(synode, expect));

test.describe.serial('a stream', () => {
  let reading;
  test('is left open', ({ synode }) => void (reading = startEndlessStream(synode)));
  test('has ended with its test', () => expect.poll(() => reading.ended).toBe(true));
});

const extended = base.extend(fixtures).extend({
  visits: ({ synode }, use) => use(synode.collect(checkout, { users: 3 })),
});

extended("fixtures extend a user's own test", ({ synode, visits }) => {
  expect(visits).toEqual(synode.collect(checkout, { users: 3 }));
});

const merged = mergeTests(base.extend({ users: 3 }), test);
const mergedExpect = mergeExpects(
  expect,
  baseExpect.extend({ toBeOdd: (n) => ({ pass: n % 2 === 1, message: () => 'parity' }) }),
);

merged('mergeTests and mergeExpects keep both sides', async ({ synode, users }) => {
  mergedExpect(users).toBeOdd();
  await useMatchers(synode, mergedExpect);
});
