import { InMemoryAdapter } from '@synode/core';
import { expect, test } from '@synode/playwright';
import { z } from 'zod';
import { checkout, schemas } from '../support.cjs';

test('passes with events', ({ synode }) => {
  expect(synode.collect(checkout)).toPassSchema(schemas);
});

const list = (...names) =>
  names.map((name, index) => ({ id: `e${index}`, name, timestamp: index, payload: { index } }));
const noIndex = z.object({ index: z.number().max(1) });

test.describe('fails on', () => {
  test('every matcher', () => {
    const adapter = new InMemoryAdapter();
    for (const event of list('view', 'cart', 'purchase', 'cart')) adapter.write(event);
    adapter.write({ ...list('late')[0], timestamp: -1 });
    const all = expect.soft(adapter);
    all.toContainEvent('purchase', { index: 9 });
    all.not.toContainEvent('cart');
    all.toContainSequence(['purchase', 'view']);
    all.toMatchEvents(list('view', 'cart', 'purchase', 'cart'));
    all.toHaveNoEvents({ ignore: ['view', 'cart', 'late'] });
    all.toFollowJourney(checkout);
    all.toPassSchema(noIndex);
    all.toBeChronological();
    all.toHaveUniqueIds();
  });

  test('unknownEvents', () => {
    const events = list('view', 'cart', 'purchase');
    expect(events).toPassSchema({ cart: z.any() }, { unknownEvents: 'fail' });
  });

  test('one generated event', ({ synode }) => {
    expect(synode.collect(checkout, { users: 3 })[1]).toMatchEventSchema(noIndex);
  });

  test('a refusal', () => expect(list('a')).toContainEvent('a', {}, { time: 1 }));

  test('soft assertions', () => {
    const events = list('a', 'b');
    expect.soft(events, 'The first').not.toContainEvent('b');
    expect.soft(list('other')).not.toContainEvent('other');
    events.push(...list('c'));
    expect.soft(events).not.toContainEvent('c');
    // More failures than are remembered, none of which fails the test.
    for (let turn = 0; turn < 100; turn++) {
      expect(() => expect(list(`e${turn}`)).toHaveNoEvents()).toThrow();
    }
  });

  test('something else, after retries that passed', async ({ synode }) => {
    const events = synode.collect(checkout, { users: 3 });
    const [first, second] = [events.slice(0, 1), events];
    const polled = [first, second];
    await expect.poll(() => polled.shift()).toMatchEvents(events);
    const retried = [second, []];
    await expect(() => expect(retried.shift()).toHaveNoEvents()).toPass();
    throw new Error('The <b>page</b> is blank');
  });

  test('a poll', async () => {
    await expect.poll(() => list('a', 'b'), { timeout: 1000 }).not.toContainEvent('b');
  });

  test('a matcher in a check', ({ synode }) =>
    synode.check(checkout, { users: 50, timeBudget: Infinity }, (events) => {
      expect(events).not.toContainEvent('purchase');
    }));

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
