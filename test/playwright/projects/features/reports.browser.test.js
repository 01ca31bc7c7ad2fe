import { createCollector } from '@synode/msw';
import { expect as patientExpect, test as base } from '@synode/playwright';
import { defineTracker } from '@synode/trackers';

const expect = patientExpect.configure({ timeout: 100 });

const decode = (request) => request.json();

const test = base.extend({
  trackers: [[defineTracker({ vendor: 'own', matches: '/collect', decode })], { option: true }],
  /** Posts from a page whose every request is answered by a route. */
  async post({ page }, use) {
    await page.route('http://localhost/', (route) => route.fulfill({ body: 'The app' }));
    await page.goto('http://localhost/');
    const post = ([url, body]) => fetch(url, { method: 'POST', body }).then(({ ok }) => ok);
    await use((event, url = '/collect') => page.evaluate(post, [url, JSON.stringify(event)]));
  },
});

test.describe('fails on', () => {
  test('captured events', async ({ analytics, post }) => {
    await post({ name: 'view', timestamp: 1 });
    // It fails until the event comes.
    const waiting = patientExpect.configure({ timeout: 60_000 })(analytics).toContainEvent('cart');
    await post({ name: 'cart', timestamp: 2, page: { path: '/cart' }, context: { locale: 'nl' } });
    await waiting;

    await expect.soft(analytics).not.toContainEvent('cart');
    await post({ name: 'later', timestamp: 3 });
  });

  test('captured events that change afterwards', async ({ analytics, post }) => {
    await post({ name: 'view', timestamp: 2 });
    await expect.soft(analytics).toHaveNoEvents();
    await post({ name: 'earlier', timestamp: 1 });
    await expect.soft(analytics).not.toContainEvent('view');
    analytics.clear();
  });

  test("a collector's duplicate", async ({ mockRoutes, post }) => {
    const collector = createCollector({ url: '/events' });
    await mockRoutes(collector.handlers);
    for (const id of ['1', '2', '1']) await post({ id, name: `event ${id}` }, '/events');
    await expect(collector).toHaveUniqueIds();
  });
});
