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

// A new context for each test would take longer than the test.
test.use({ reuseContext: true });

for (const [sdk, modes] of Object.entries(MODES)) {
  test.describe(sdk, () => {
    test.use({ trackers: trackersFor(sdk) });

    for (const mode of modes) {
      test(`${mode}: events come out as the app passed them`, async ({ page, site, analytics }) => {
        // SDKs copy a campaign into events, which must not show in payloads.
        await site.open(page, { sdk, mode, utm_source: 'mail', gclid: 'g1' });
        await makeCalls(page);

        const expected = expectedFrom(sdk);
        for (const { name, kind, payload } of expected) {
          const event = await analytics.waitFor(name, { timeout: 30_000 });
          expect(event).toMatchObject({ kind, vendor: sdk, userId: USER });
          expect(event.payload).toEqual(payload);
          expect(event.anonymousId).toBeTruthy();
          expect(Math.abs(event.timestamp - Date.now())).toBeLessThan(test.info().timeout);
        }

        await expect(analytics).toPassSchema(SCHEMAS[sdk], { unknownEvents: 'fail' });
        for (const { name } of expected) {
          await expect(analytics).toContainEvent(name, {}, { times: 1 });
        }
      });
    }
  });
}
