// What depends on Playwright's version. The vendors' SDKs are tested in test/analytics.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, test as base } from '@synode/playwright';
import { defineTracker } from '@synode/trackers';

const test = base.extend({
  /** The app, and the endpoint that no event may reach. Automatic, so that it outlives the context. */
  app: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from the pattern.
    async ({}, use) => {
      const leaks = [];
      const server = createServer(({ method, url }, response) => {
        if (method === 'POST') leaks.push(url);
        response.end('The app');
      });
      await once(server.listen(0, '127.0.0.1'), 'listening');
      await use(`http://127.0.0.1:${server.address().port}`);
      server.close().closeAllConnections();
      expect(leaks).toEqual([]);
    },
    { auto: true },
  ],
  async admin({ browser, app }, use) {
    const page = await browser.newPage();
    await page.goto(app);
    await use(page);
    await page.close();
  },
});

const decode = async (request) => ({ name: await request.text() });
test.use({ trackers: [defineTracker({ vendor: 'own', matches: '/collect', decode })] });

for (const analyticsCdp of [true, false]) {
  test.describe(`analyticsCdp: ${analyticsCdp}`, () => {
    test.use({ analyticsCdp });

    test('captures contexts that are made before and during the test', async ({
      admin,
      analytics,
      browser,
      app,
    }) => {
      const guest = await (await browser.newContext()).newPage();
      await guest.goto(app);
      for (const [name, page] of Object.entries({ admin, guest })) {
        await page.evaluate(async (name) => {
          addEventListener('pagehide', () => navigator.sendBeacon('/collect', `${name} leaves`));
          await fetch('/collect', { method: 'POST', body: new Blob([`${name} 🛒`]) });
        }, name);
        await page.reload();
      }
      const names = (await analytics.waitFor(4)).map(({ name }) => name);
      expect(names.sort()).toEqual(['admin leaves', 'admin 🛒', 'guest leaves', 'guest 🛒']);
      await guest.context().close();
    });
  });
}
