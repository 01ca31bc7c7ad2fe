import { describe, expect, test } from 'vitest';
import { awkwardTitle, checkout, record } from '../support.cjs';

describe('a (group)', () => {
  test(awkwardTitle, { retry: 1 }, async ({ synode }) => {
    await record('awkward', synode);
    await synode.check(checkout, { users: 20 }, (events) => {
      expect(events).not.toContainEvent('purchase');
    });
  });

  test(`${awkwardTitle}, but longer`, ({ synode }) => record('passes', synode));
});

// Vitest prints errors with one stack only once, so each must carry its command in its stack.
test.concurrent.for([1, 2])('row %i', async (row, { synode }) => {
  await record(`row ${row}`, synode);
  throw new Error('The same in each row.');
});

test('asks for the helper and leaves it alone', ({ synode }) => {
  expect(typeof synode).toBe('undefined');
});
