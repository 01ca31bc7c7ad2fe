import { expect, test } from './fixtures.js';
import { trackersFor } from './site.js';
import { addUnrelatedRoute, fireAtUnload } from './unload.js';

const REPEATS = 2;

// The modes in which an SDK sends at unload. Segment's sends from a timer, so it has none.
const CASES = [
  { sdk: 'rudderstack', mode: 'beacon' },
  { sdk: 'posthog', mode: 'default' },
  { sdk: 'amplitude', mode: 'beacon' },
  { sdk: 'mixpanel', mode: 'default' },
  { sdk: 'snowplow', mode: 'default' },
  { sdk: 'own', mode: 'keepalive' },
  { sdk: 'own', mode: 'dataLayer' },
];

for (const settings of CASES) {
  test.describe(`${settings.sdk}, ${settings.mode}`, () => {
    test.use({ trackers: trackersFor(settings.sdk) });

    test('what is sent at unload is captured once', async ({ context, site, analytics }) => {
      await addUnrelatedRoute(context);
      const sent = (await fireAtUnload(context, site, settings, REPEATS)).flat();
      expect(sent.length).toBeGreaterThanOrEqual(2 * REPEATS);
      for (const name of sent) await expect(analytics).toContainEvent(name, {}, { times: 1 });
    });
  });
}

test.describe(() => {
  test.use({ trackers: trackersFor('own') });

  test('a request that is still on its way is captured', async ({ page, site, analytics }) => {
    await page.route('**/collect', () => {});
    await site.open(page, { sdk: 'own', mode: 'fetch' });
    await page.evaluate(() => window.sdk.track('held', {}));
    await page.goto(site.url);
    await expect(analytics).toContainEvent('held', {}, { times: 1 });
  });
});

// Chromium empties about one Blob in a few hundred at page close, too few to wait for.
test.describe('a Blob at unload', () => {
  test.use({ trackers: trackersFor('own') });
  test.beforeEach(({ context }) =>
    context.addInitScript(() => {
      const send = navigator.sendBeacon.bind(navigator);
      Navigator.prototype.sendBeacon = (url, body) => !(body instanceof Blob) && send(url, body);
    }),
  );

  test('is relayed as the bytes that it was made of', async ({ page, site, analytics }) => {
    await page.goto(site.url);
    const looksNative = await page.evaluate((url) => {
      const json = (name) => JSON.stringify({ name });
      const padded = new TextEncoder().encode(`--${json('view 🛒')}`);
      const parts = [
        json('text'),
        padded.subarray(2),
        new TextEncoder().encode(json('buffer')).buffer,
      ];
      const blobs = parts.map((part) => new Blob([part], { type: 'application/json' }));
      padded.fill(0);
      addEventListener('pagehide', () => blobs.forEach((blob) => navigator.sendBeacon(url, blob)));
      return blobs[0].constructor === Blob && new File([], 'a') instanceof Blob;
    }, `${site.vendor.url}/collect`);
    expect(looksNative).toBe(true);
    await page.close();
    const names = (await analytics.waitFor(3)).map(({ name }) => name);
    expect(names.sort()).toEqual(['buffer', 'text', 'view 🛒']);
  });
});

test('with no analytics fixture, the vendor gets those events', async ({ context, site }) => {
  const sent = (await fireAtUnload(context, site, { sdk: 'own', mode: 'beacon' }, 1)).flat();
  await expect.poll(() => site.vendor.events.map(({ name }) => name).sort()).toEqual(sent.sort());
  expect(site.vendor.requests.splice(0)).toHaveLength(3);
});
