import { expect, test } from './fixtures.js';
import { trackersFor } from './site.js';

const BEACON = { sdk: 'own', mode: 'beacon' };
const namesIn = (analytics) => analytics.events.map(({ name }) => name);

test.use({ trackers: trackersFor('own') });

test('nothing gets through as the context closes', async ({ context, page, site, analytics }) => {
  await site.open(page, BEACON);
  await page.evaluate(() => {
    window.onLeave = () => window.sdk.track('leaving', {});
    setInterval(() => window.sdk.track('tick', {}), 50);
  });
  await analytics.waitFor('tick');
  await context.close();
  expect(site.vendor.requests).toEqual([]);
});

test.describe('a page that outlives its test', () => {
  test.describe.configure({ mode: 'serial' });
  let page;
  test.beforeAll(async ({ browser }) => void (page = await browser.newPage()));
  test.afterAll(() => page.close());

  for (const name of ['first', 'second']) {
    test(`reports to the ${name} test alone`, async ({ site, analytics }) => {
      if (name === 'first') await site.open(page, BEACON);
      await page.evaluate((name) => {
        window.sdk.track(name, {});
        (window.dataLayer ??= []).push({ event: name });
      }, name);
      await expect(analytics).toContainEvent(name, {}, { times: 2 });
      expect(namesIn(analytics)).toEqual([name, name]);
    });
  }
});
