import { shop } from '@synode/fixtures';
import { expect } from '@synode/playwright';
import { omit, test } from './shop-test.ts';

const { browse, search, checkout } = shop.journeys;

test('one journey seeds the API, drives the browser and checks the tracking', async ({
  synode,
  analytics,
  api,
  shopper,
  server,
}) => {
  const played = await synode.play(checkout, shopper, { complete: true });

  await expect(analytics).toMatchEvents(played, { omit });
  await expect(analytics).toFollowJourney(checkout, { complete: true });
  await expect(analytics).toPassSchema(shop.schemas, { unknownEvents: 'fail' });

  const { total, items } = played.findLast((event) => event.name === 'purchase')!.payload;
  expect(api.rows('orders')).toEqual([expect.objectContaining({ total, items })]);
  expect(server.tracked).toBe(0);
});

test('the visits of many users are tracked as they were played', async ({
  synode,
  analytics,
  shopper,
}) => {
  // A fork has other rows too, so it is given those that the API serves.
  const preloadedDatasets = [{ id: 'products', rows: synode.dataset(shop.datasets.products) }];
  const played = [];
  for (const [user, journey] of [browse, search, ...Array(4).fill(checkout)].entries()) {
    const options = { complete: user % 2 === 0, preloadedDatasets };
    played.push(...(await synode.fork(user).play(journey, shopper, options)));
  }

  await expect(analytics).toMatchEvents(played, { omit });
});

test('a refused card is tracked with its reason', async ({ synode, analytics, shopper }) => {
  const steps = checkout.steps.slice(0, 3).map((step) => ({ ...step, dropOff: 0, repeat: 1 }));
  const refusal = { event: 'payment_failed', payload: { reason: 'expired_card' } };
  const refused = { ...checkout, steps: [...steps, { event: 'begin_checkout' }, refusal] };
  await synode.play(refused, shopper);

  await expect(analytics).toContainEvent(refusal.event, refusal.payload);
  await expect(analytics).toFollowJourney(checkout);
});

test('without analytics, the same events reach the collector', async ({ page, server }) => {
  await page.goto('/');
  await expect.poll(() => server.tracked).toBeGreaterThan(0);
});
