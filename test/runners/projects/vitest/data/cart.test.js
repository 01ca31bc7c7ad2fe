import { describe, expect, test } from 'vitest';
import { record } from '../support.cjs';

describe('cart', () => {
  test('adds an item', ({ synode }) => record('adds', synode));
  test('removes an item', ({ synode }) => record('removes', synode));
  test.for([1, 2])('holds %i', (count, { synode }) => record(`holds ${count}`, synode));

  describe('of a guest', () => {
    test('adds an item', ({ synode }) => record('guest adds', synode));
  });
});

let tries = 0;
test('is flaky', { retry: 1 }, async ({ synode }) => {
  await record('retried', synode);
  expect(++tries).toBe(2);
});
