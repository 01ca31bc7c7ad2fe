import { test as base, expect } from '@synode/playwright';
import { startSite } from './site.js';

export { expect };

export const test = base.extend({
  sharedSite: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from the pattern.
    async ({}, use) => {
      const site = await startSite();
      await use(site);
      site.close();
    },
    { scope: 'worker' },
  ],

  /** Set up first and so torn down last: it also sees what is sent as the context closes. */
  site: [
    async ({ sharedSite }, use) => {
      await use(sharedSite);
      const { requests, events } = sharedSite.vendor;
      events.length = 0;
      const leaks = requests.splice(0).map(({ method, url }) => `${method} ${url}`);
      expect(leaks, 'requests that reached the vendor').toEqual([]);
    },
    { auto: true },
  ],
});

export async function addIframe(page, url) {
  const loaded = page.waitForEvent('framenavigated', (frame) => frame.url() === url);
  await page.evaluate((src) => {
    document.body.append(Object.assign(document.createElement('iframe'), { src }));
  }, url);
  const frame = await loaded;
  await frame.waitForLoadState();
  return frame;
}
