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

test.describe('fails on', () => {
  test('the data of a hook', () => expect(seeds.hooks.size).toBe(0));
});
