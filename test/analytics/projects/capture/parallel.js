// Two workers in one browser, whose CDP sessions each see the requests of both.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { addIframe, expect, test as base } from './fixtures.js';
import { trackersFor } from './site.js';

const { CDP_ENDPOINT, MEETING_FOLDER } = process.env;

const test = base.extend({
  browser: [
    async ({ playwright }, use) => use(await playwright.chromium.connectOverCDP(CDP_ENDPOINT)),
    { scope: 'worker' },
  ],
});
test.use({ trackers: trackersFor('own') });

async function meet(place, name) {
  writeFileSync(join(MEETING_FOLDER, `${place} ${name}`), '');
  const present = () => readdirSync(MEETING_FOLDER).filter((file) => file.startsWith(place));
  await expect.poll(present, { timeout: 100_000 }).toHaveLength(2);
}

for (const name of ['left', 'right']) {
  test(`${name} gets its own events`, async ({ page, site, analytics }) => {
    await meet('start', name);
    const settings = { sdk: 'own', mode: 'keepalive' };
    await site.open(page, settings);
    const iframe = await addIframe(page, site.urlOf(settings));
    await iframe.evaluate((name) => window.ready.then(() => window.sdk.track(name, {})), name);
    await analytics.waitFor(1, { timeout: 30_000 });
    await page.evaluate((name) => {
      window.sdk.track(name, { at: 'once' });
      window.onLeave = () => window.sdk.track(name, { at: 'close' });
    }, name);
    await page.close();
    await analytics.waitFor(3, { timeout: 30_000 });
    await meet('end', name);
    await expect(analytics).toContainEvent(name, {}, { times: 3 });
    expect(analytics.events).toHaveLength(3);
  });
}
