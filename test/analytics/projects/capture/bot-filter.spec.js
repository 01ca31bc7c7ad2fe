import { join } from 'node:path';
import { dataLayer, posthog } from '@synode/trackers';
import { expect, test } from './fixtures.js';

const script = join(import.meta.dirname, '../../../node_modules/posthog-js/dist/array.js');

/** Starts posthog-js on its default settings, and tells whether it kept an event. */
async function capture(page, site, host = site.vendor.url) {
  await page.goto(site.url);
  await page.addScriptTag({ path: script });
  return page.evaluate((host) => {
    Error.stackTraceLimit = 0;
    window.posthog.init('key', { api_host: host, disable_external_dependency_loading: true });
    return window.posthog.capture('bought', {}, { send_instantly: true }) !== undefined;
  }, host);
}

test.use({ trackers: [posthog({ hosts: ['127.0.0.1'] })] });

test('posthog-js sends, and the app reads the real navigator', async ({
  page,
  site,
  analytics,
}) => {
  expect(await capture(page, site)).toBe(true);
  await expect(analytics).toContainEvent('bought');
  expect(
    await page.evaluate(() => [navigator.webdriver, navigator.userAgent, Error.stackTraceLimit]),
  ).toEqual([true, expect.stringContaining('HeadlessChrome'), 0]);
});

test("posthog-js sends with the headless shell's brands", async ({ page, site, analytics }) => {
  const session = await page.context().newCDPSession(page);
  const brands = [{ brand: 'HeadlessChrome', version: '1' }];
  const system = { platform: '', platformVersion: '', architecture: '', model: '', mobile: false };
  await session.send('Emulation.setUserAgentOverride', {
    userAgent: 'Mozilla/5.0 Chrome/1.0',
    userAgentMetadata: { brands, ...system },
  });
  expect(await capture(page, site)).toBe(true);
  await expect(analytics).toContainEvent('bought');
  expect(await page.evaluate(() => navigator.userAgentData.brands)).toEqual(brands);
});

for (const userAgent of ['Googlebot/2.1', 'Mozilla/5.0 HeadlessChrome/99.0.0.0']) {
  test.describe(() => {
    test.use({ userAgent });

    test(`posthog-js still filters ${userAgent}`, async ({ page, site, analytics }) => {
      expect(await capture(page, site)).toBe(false);
      expect(analytics.events).toEqual([]);
    });
  });
}

test.describe(() => {
  test.use({ trackers: [dataLayer()] });

  test('the filter stays on when PostHog is not captured', async ({ page, site, analytics }) => {
    // Its start-up requests are not captured either, so they go to the app's server.
    expect(await capture(page, site, site.url)).toBe(false);
    expect(analytics.events).toEqual([]);
  });
});

test('a filter compiled as in posthog-js 1.160 is recognised', async ({
  page,
  site,
  analytics,
}) => {
  await page.goto(site.url);
  const seen = await page.evaluate(() => {
    const read = () => navigator.webdriver;
    function Client() {}
    Object.defineProperty(Client.prototype, '_is_bot', { value: () => read() });
    return { filter: new Client()._is_bot(), app: read() };
  });
  expect(seen).toEqual({ filter: false, app: true });
  expect(analytics.events).toEqual([]);
});
