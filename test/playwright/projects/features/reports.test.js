import { expect, test } from '@synode/playwright';
import { z } from 'zod';
import { checkout, schemas } from '../support.cjs';

test('passes with events', ({ synode }) => {
  expect(synode.collect(checkout)).toPassSchema(schemas);
});

test.describe('fails on', () => {
  test('a schema', ({ synode }) => {
    const events = synode.collect(checkout, { users: 3 });
    expect
      .soft(events)
      .toPassSchema({ view: z.object({ sku: z.number({ message: 'Not a stock number' }) }) });
  });

  test('a thrown string', ({ synode }) => {
    synode.collect(checkout);
    throw 'Out of stock';
  });

  test('a check', ({ synode }) =>
    synode.check(checkout, { users: 50, timeBudget: Infinity }, (events) => {
      expect(events.map(({ name }) => name)).not.toContain('purchase');
    }));

  test('no events', ({ synode }) => expect(synode.seed).toBe(''));
});
