import { shop } from '@synode/fixtures';
import { test } from '@synode/vitest';
import { expect } from 'vitest';
import { revenue } from './revenue.ts';

// Each test has a seed of its own, so it gets the same events on every run.

test('every event passes its schema', async ({ synode }) => {
  const events = await synode.generate(shop.journeys, { users: 500 });

  expect(events).toPassSchema(shop.schemas, { unknownEvents: 'fail' });
});

test('about half of the shoppers with a cart go on to buy', async ({ synode }) => {
  const events = await synode.generate(shop.journeys.checkout, { users: 2_000 });

  expect(events).toHaveConversion(['add_to_cart', 'purchase'], { min: 0.4, max: 0.65 });
});

test('revenue is what the orders hold, at catalogue prices', async ({ synode }) => {
  const prices = new Map(synode.dataset(shop.datasets.products).map((row) => [row.id, row.price]));
  const events = await synode.generate(shop.journeys, { users: 500 });

  const worth = events
    .flatMap((event) => (event.name === 'purchase' ? event.payload.items : []))
    .reduce((sum, { productId, quantity }) => sum + prices.get(productId)! * quantity, 0);
  expect(worth).toBeGreaterThan(0);
  expect(revenue(events)).toBe(worth);
});

// Make `revenue` add up every purchase event, and this fails with the one user who shows it.
test('revenue is the same when events arrive twice', async ({ synode }) => {
  await synode.check(shop.journeys, { users: 500, faults: { duplicate: 0.1 } }, (events) => {
    const once = [...new Map(events.map((event) => [event.id, event])).values()];

    expect(revenue(events)).toBe(revenue(once));
  });
});
