import { snowplow } from '@synode/trackers';
import { z } from 'zod';
import { expectedFrom, makeCalls, MODES, USER } from '../../calls.js';
import { expect, test } from './fixtures.js';
import { trackersFor } from './site.js';

const order = z.strictObject({
  order_id: z.string(),
  total: z.number(),
  gift: z.boolean(),
  note: z.string(),
  lines: z.array(
    z.strictObject({ sku: z.string(), quantity: z.int(), labels: z.array(z.string()) }),
  ),
  delivery: z.strictObject({ address: z.strictObject({ city: z.string() }) }),
});
const nothing = z.strictObject({});
const traits = z.strictObject({ plan: z.string(), display: z.string() });
const view = z.strictObject({ section: z.string() });
const tracked = {
  order_completed: order,
  notes_saved: z.strictObject({ lines: z.array(z.string()) }),
};

const SCHEMAS = {
  segment: { ...tracked, identify: traits, page: view },
  rudderstack: { ...tracked, identify: traits, page: view },
  posthog: { ...tracked, $identify: traits, $pageview: view },
  amplitude: { ...tracked, $identify: traits, '[Amplitude] Page Viewed': view },
  mixpanel: {
    ...tracked,
    $identify: nothing,
    $set_once: nothing,
    $set: traits,
    $mp_web_page_view: view,
  },
  snowplow: { ...tracked, page_view: nothing },
};

/** Years from the time of capture, and with milliseconds. */
const NOW = new Date('2041-03-05T10:20:30.456Z');

// A new context for each test would take longer than the test.
test.use({ reuseContext: true });

for (const [sdk, modes] of Object.entries(MODES)) {
  test.describe(sdk, () => {
    test.use({ trackers: trackersFor(sdk) });

    for (const mode of modes) {
      test(`${mode}: events come out as the app passed them`, async ({ page, site, analytics }) => {
        await page.clock.setFixedTime(NOW);
        // SDKs copy a campaign into events, which must not show in payloads.
        await site.open(page, { sdk, mode, utm_source: 'mail', gclid: 'g1' });
        await makeCalls(page);

        const expected = expectedFrom(sdk);
        for (const { name, kind, payload } of expected) {
          const event = await analytics.waitFor(name, { timeout: 30_000 });
          expect(event).toMatchObject({ kind, vendor: sdk, userId: USER });
          expect(event.payload).toEqual(payload);
          expect(event.anonymousId).toBeTruthy();
          // Mixpanel's profile updates have no time.
          if (name !== '$set') expect(event.timestamp).toEqual(NOW);
        }

        await expect(analytics).toPassSchema(SCHEMAS[sdk], { unknownEvents: 'fail' });
        for (const { name } of expected) {
          await expect(analytics).toContainEvent(name, {}, { times: 1 });
        }
      });
    }
  });
}

test.describe('posthog', () => {
  test.use({ trackers: trackersFor('posthog') });

  test("a later page's payloads have only the app's keys", async ({ page, site, analytics }) => {
    await site.open(page, { sdk: 'posthog', mode: 'history', utm_source: 'mail' });
    await analytics.waitFor('$pageview');
    await page.evaluate(() => history.pushState({}, '', '/cart'));
    const view = await analytics.waitFor((event) => event.page.path === '/cart');
    expect(view).toMatchObject({ context: { navigation_type: 'pushState', utm_source: 'mail' } });
    expect(view.payload).toEqual({});

    await page.evaluate(() => {
      window.sdk.identify('ann', { plan: 'pro' }, { first_plan: 'free', utm_term: 'mugs' });
      window.sdk.track('share', { utm_medium: 'chat', navigation_type: 'tab' });
    });
    const [identify, share] = await Promise.all(
      ['$identify', 'share'].map((name) => analytics.waitFor(name)),
    );
    expect(identify.payload).toEqual({ plan: 'pro', first_plan: 'free', utm_term: 'mugs' });
    expect(share.payload).toEqual({ utm_medium: 'chat', navigation_type: 'tab' });
  });
});

test.describe('amplitude', () => {
  test.use({ trackers: trackersFor('amplitude') });

  test('a page view that is sent as a delayed event is captured', async ({
    page,
    site,
    analytics,
  }) => {
    await site.open(page, { sdk: 'amplitude', mode: 'engaged', utm_source: 'mail' });
    const view = await analytics.waitFor('[Amplitude] Page Viewed', { timeout: 30_000 });
    expect([view.payload, view.page.path]).toEqual([{}, '/pricing']);
    expect(analytics.requests.map(({ url }) => url)).toContain(
      `${site.vendor.url}/2/httpapi/delayed`,
    );
  });
});

test.describe('snowplow with the ecommerce option', () => {
  test.use({ trackers: [snowplow({ ecommerce: true })] });

  const mug = { id: 'mug', category: 'kitchen', price: 9.5, currency: 'EUR', quantity: 2 };
  const cart = { products: [mug, { ...mug, id: 'pot' }], total_value: 38, currency: 'EUR' };
  const transaction = {
    transaction_id: 'o1',
    revenue: 38,
    currency: 'EUR',
    payment_method: 'card',
  };
  const ACTIONS = [
    ['trackProductListView', 'list_view', { name: 'sale', products: [mug] }],
    ['trackProductListClick', 'list_click', { name: 'sale', product: mug }],
    ['trackProductView', 'product_view', mug],
    ['trackPromotionView', 'promo_view', { id: 'p1', name: 'Spring', type: 'banner' }],
    ['trackPromotionClick', 'promo_click', { id: 'p1' }],
    ['trackAddToCart', 'add_to_cart', cart],
    ['trackRemoveFromCart', 'remove_from_cart', { ...cart, products: [] }],
    ['trackCheckoutStep', 'checkout_step', { step: 2, payment_method: 'card' }],
    ['trackTransaction', 'transaction', { ...transaction, products: [mug] }],
    ['trackTransactionError', 'trns_error', { transaction, error_code: 'E1' }],
    ['trackRefund', 'refund', { transaction_id: 'o1', currency: 'EUR', refund_amount: 19 }],
  ];

  test('each action comes out as the app passed it', async ({ page, site, analytics }) => {
    await site.open(page, { sdk: 'snowplow', mode: 'ecommerce' });
    await page.evaluate((actions) => {
      window.sdk.ecommerce.setEcommerceUser({ id: 'u1' });
      for (const [call, , passed] of actions) window.sdk.ecommerce[call](passed);
    }, ACTIONS);
    const events = await analytics.waitFor(ACTIONS.length, { timeout: 30_000 });
    expect(events.map(({ name, payload }) => [name, payload])).toEqual(
      ACTIONS.map(([, name, passed]) => [name, passed]),
    );
    expect(events[0].context.entities).toContainEqual(
      expect.objectContaining({ data: { id: 'u1' } }),
    );
  });
});
