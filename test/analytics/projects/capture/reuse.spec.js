// Playwright keeps one page for all these tests, and unloads it before the next has any fixture.
import { setTimeout as sleep } from 'node:timers/promises';
import { snowplow } from '@synode/trackers';
import { expect, test } from './fixtures.js';
import { trackersFor } from './site.js';

test.use({ trackers: trackersFor('own'), reuseContext: true });

for (const name of ['first', 'second']) {
  test(`nothing gets through around the ${name} test`, async ({ page, site, analytics }) => {
    await site.open(page, { sdk: 'own', mode: 'beacon' });
    await page.evaluate((name) => {
      window.onLeave = () => window.sdk.track('leaving', {});
      window.sdk.track(name, {});
    }, name);
    await expect(analytics).toContainEvent(name, {}, { times: 1 });
    expect(analytics.events).toHaveLength(1);
  });
}

test.describe('a page that outlives its test', () => {
  test.use({ trackers: [...trackersFor('own'), snowplow()] });

  // The page runs on during this, and `site` then fails if anything got through.
  const lingering = test.extend({
    linger: [
      async ({ site }, use) => {
        await use(site);
        await sleep(300);
      },
      { auto: true },
    ],
  });

  for (const mode of ['fetch', 'keepalive', 'beacon', 'blob']) {
    lingering(`leaks no request that is on its way: ${mode}`, async ({ page, site, analytics }) => {
      await site.open(page, { sdk: 'own', mode });
      await page.evaluate(() => window.sdk.track('first', {}));
      await analytics.waitFor('first');
      // Playwright lets the request go on when the test has ended.
      await page.route('**/collect', (route) => sleep(100).then(() => route.fallback()));
      await page.evaluate(() => window.sdk.track('last', {}));
    });
  }

  lingering('with CDP: leaks no pixel', async ({ page, site, analytics }) => {
    await page.goto(site.url);
    await page.evaluate((url) => {
      let count = 0;
      setInterval(() => (new Image().src = `${url}/i?e=pv&tv=js&p=web&eid=${++count}`), 20);
    }, site.vendor.url);
    await analytics.waitFor('page_view');
  });

  test('does not affect a later test that has no `analytics`', async ({ page, site }) => {
    await site.open(page, { sdk: 'own', mode: 'fetch' });
    await page.evaluate(() => window.sdk.track('direct', {}));
    await expect.poll(() => site.vendor.events).toMatchObject([{ name: 'direct' }]);
    site.vendor.requests.length = 0;
  });
});
