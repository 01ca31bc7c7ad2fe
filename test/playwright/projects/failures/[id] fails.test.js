import { expect, test as base } from '@synode/playwright';
import { awkwardTitle, record } from '../support.cjs';

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from the pattern.
  async brittle({}, use) {
    await use();
    throw new Error('Could not clean up');
  },
});

test.describe('cart', { tag: '@slow' }, () => {
  test(awkwardTitle, { tag: '@a' }, async ({ synode }) => {
    await record('awkward', synode);
    expect(1).toBe(2);
  });
});

test('row', async ({ brittle, synode }) => record('teardown', synode, brittle));

// A loose pattern for "row" would pick these too.
for (const title of ['ROW', 'row 2', 'a row']) test(title, ({ synode }) => record(title, synode));

test('times out', async ({ synode }) => {
  await record('timed out', synode);
  test.setTimeout(1);
  await new Promise(() => {});
});

test('fails without the helper', () => expect(1).toBe(2));

test.fail('fails as expected', ({ synode }) => expect(synode.seed).toBe(''));
