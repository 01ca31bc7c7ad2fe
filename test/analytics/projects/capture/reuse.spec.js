// Playwright keeps one page for both tests, and unloads it before the second has any fixture.
import { expect, test } from './fixtures.js';
import { trackersFor } from './site.js';

test.use({ trackers: trackersFor('own'), reuseContext: true });
test.describe.configure({ mode: 'serial' });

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
