import { expect, test } from '@synode/playwright';

const seeds = { hooks: new Set(), tests: new Set() };

for (const group of ['cart', 'search']) {
  test.describe(group, () => {
    test.beforeAll(({ synode }) => void seeds.hooks.add(synode.seed));
    test.afterAll(({ synode }) => void seeds.hooks.add(synode.seed));
    test.beforeEach(({ synode }) => void seeds.tests.add(synode.seed));
    test('has its own seed in beforeEach', ({ synode }) => {
      expect([...seeds.tests].at(-1)).toBe(synode.seed);
    });
  });
}

test("beforeAll and afterAll have their file's seed, which is no test's", () => {
  expect([seeds.hooks.size, seeds.tests.size]).toEqual([1, 2]);
  expect([...seeds.tests]).not.toContain(...seeds.hooks);
});

// Playwright sets up its context options before any automatic fixture of ours.
const withLocale = test.extend({
  locale: ({ synode }, use) => use(synode.random.pick(['de', 'fr'])),
});

withLocale("an option that uses the helper does not get the file's seed", ({ synode }) => {
  expect([...seeds.hooks]).toEqual([expect.not.stringMatching(synode.seed)]);
});

/** As if Playwright had dropped the private method. */
const withoutHookType = test.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from the pattern.
  locale: async ({}, use, testInfo) => {
    testInfo._currentHookType = undefined;
    await use('en');
    delete testInfo._currentHookType;
  },
});

withoutHookType('a test needs no private method to get its seed', ({ synode }, testInfo) => {
  expect(testInfo._currentHookType).toBeUndefined();
  expect([...seeds.hooks]).toEqual([expect.not.stringMatching(synode.seed)]);
});

test.describe('fails on', () => {
  test('the data of a hook', () => expect(seeds.hooks.size).toBe(0));
});

// Last, since Playwright starts a new worker after a failure.
withoutHookType.describe('fails on', () => {
  withoutHookType.beforeAll(({ synode }) => void synode.seed);
  withoutHookType('a Playwright that cannot tell a hook from a test', () => {});
});
