import { test } from '@synode/playwright';
import { record } from '../support.cjs';

test.describe('cart', () => {
  test('adds an item', ({ synode }) => record('adds', synode));
  test('removes an item', ({ synode }) => record('removes', synode));

  test.describe('of a guest', () => {
    test('adds an item', ({ synode }) => record('guest adds', synode));
  });
});

test('is flaky', async ({ synode }, { retry }) => {
  await record('retried', synode);
  test.expect(retry).toBe(1);
});
