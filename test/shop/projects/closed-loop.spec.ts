import { shop, type ShopEvent } from '@synode/fixtures';
import { expect } from '@synode/playwright';
import { test } from './shop-test.ts';

const { browse, search, checkout } = shop.journeys;

/** What the app should send for a played event. It has its own address, title and order numbers. */
function asTracked({ name, payload }: ShopEvent) {
  const own = ['url', 'title', 'orderId'].filter((key) => key in payload);
  const anyText = Object.fromEntries(own.map((key) => [key, expect.any(String)]));
  return expect.objectContaining({ name, payload: { ...payload, ...anyText } });
}

test('one journey seeds the API, drives the browser and judges the tracking', async ({
  synode,
  analytics,
  api,
  shopper,
  server,
}) => {
  const played = await synode.play(checkout, shopper, { complete: true });

  await expect(analytics).toFollowJourney(checkout, { complete: true });
  await expect(analytics).toPassSchema(shop.schemas, { unknownEvents: 'fail' });
  await expect(analytics).toContainEvent('purchase', undefined, { times: 1 });
  expect(analytics.events).toEqual(played.map(asTracked));

  const { total, items } = played.findLast((event) => event.name === 'purchase')!.payload;
  expect(api.rows('orders')).toEqual([expect.objectContaining({ total, items })]);
  expect(server.tracked).toBe(0);
});

for (const journey of [browse, search]) {
  test(`${journey.id} is tracked as it was played`, async ({ synode, analytics, shopper }) => {
    const played = await synode.play(journey, shopper);

    await expect(analytics).toContainSequence(played.map(({ name }) => name));
    await expect(analytics).not.toContainEvent('purchase');
    expect(analytics.events).toEqual(played.map(asTracked));
  });
}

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
