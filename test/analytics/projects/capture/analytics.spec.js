import { createMockApi } from '@synode/msw';
import { dataLayer, defineTracker, mixpanel, posthog, segment } from '@synode/trackers';
import { addIframe, expect, test } from './fixtures.js';
import { trackersFor } from './site.js';

const BEACON = { sdk: 'own', mode: 'beacon' };
const namesIn = (analytics) => analytics.events.map(({ name }) => name);
const track = (frame, name, payload = {}) =>
  frame.evaluate(
    ([name, payload]) => window.ready.then(() => window.sdk.track(name, payload)),
    [name, payload],
  );

test.use({ trackers: trackersFor('own') });

test('captures popups and iframes', async ({ page, site, analytics }) => {
  await site.open(page, BEACON);
  const opened = page.waitForEvent('popup');
  await page.evaluate((url) => void window.open(url), site.urlOf(BEACON));
  const popup = await opened;
  await popup.waitForLoadState();
  await track(popup, 'popup');
  await track(await addIframe(page, site.urlOf(BEACON)), 'same site');
  const crossSite = await addIframe(page, site.urlOf(BEACON).replace('localhost', '127.0.0.1'));
  await track(crossSite, 'cross site');

  await analytics.waitFor(3);
  expect(namesIn(analytics).sort()).toEqual(['cross site', 'popup', 'same site']);
});

test('captures workers and large bodies', async ({ page, site, analytics }) => {
  await page.goto(site.url);
  await page.evaluate(async (url) => {
    const post = (name, payload) => [
      url,
      { method: 'POST', body: JSON.stringify({ name, payload }) },
    ];
    new Worker(URL.createObjectURL(new Blob([`fetch(...${JSON.stringify(post('worker'))})`])));
    await fetch(...post('large', { text: 'é'.repeat(1_000_000) }));
  }, `${site.vendor.url}/collect`);
  await analytics.waitFor('worker');
  expect((await analytics.waitFor('large')).payload.text).toBe('é'.repeat(1_000_000));
});

test('an app that tracks twice shows twice, also with no ids', async ({
  page,
  site,
  analytics,
}) => {
  await site.open(page, { sdk: 'own', mode: 'blob' });
  await page.evaluate(() => {
    window.sdk.track('twice', {});
    window.sdk.track('twice', {});
    window.onLeave = () => window.sdk.track('twice', {});
  });
  await page.goto(site.url);
  await expect(analytics).toContainEvent('twice', {}, { times: 3 });
});

test('waits for a name, a test or a count, and clears', async ({ page, site, analytics }) => {
  await site.open(page, BEACON);
  const second = analytics.waitFor(({ payload }) => payload.step === 2);
  await track(page, 'step', { step: 1 });
  await track(page, 'step', { step: 2 });
  expect((await second).payload).toEqual({ step: 2 });
  expect((await analytics.waitFor('step')).payload).toEqual({ step: 1 });
  expect(await analytics.waitFor(2)).toHaveLength(2);
  await expect(analytics.waitFor('setp', { timeout: 1 })).rejects.toThrow('Did you mean "step"?');
  await expect(analytics.waitFor('step', { timout: 1 })).rejects.toThrow('Did you mean "timeout"?');
  await expect(analytics.waitFor(null)).rejects.toThrow("must be an event's name");

  analytics.clear();
  expect(analytics.events).toEqual([]);
  await expect(analytics.waitFor(1, { timeout: 1 })).rejects.toThrow('since clear()');
});

test("works beside the test's routes and mockRoutes", async ({
  page,
  site,
  analytics,
  mockRoutes,
}) => {
  await page.route('**/*', (route) =>
    route.request().url().includes('/api/') ? route.fallback() : route.continue(),
  );
  await page.route('**/api/user', (route) => route.fulfill({ json: 'Ada' }));
  const resources = { products: [{ id: 1 }] };
  await mockRoutes(createMockApi({ baseUrl: `${site.url}/api`, resources }).handlers);

  await site.open(page, { sdk: 'own', mode: 'keepalive' });
  await page.evaluate(async () => {
    const get = (path) => fetch(path).then((response) => response.json());
    window.sdk.track('loaded', { user: await get('/api/user'), rows: await get('/api/products') });
  });
  await expect(analytics).toContainEvent(
    'loaded',
    { user: 'Ada', rows: [{ id: 1 }] },
    { times: 1 },
  );
});

test("captures under a security policy that allows the vendor's host", async ({
  page,
  site,
  analytics,
  analyticsCdp,
}) => {
  await site.open(page, { ...BEACON, csp: `connect-src ${site.vendor.url}` });
  await track(page, 'staying');
  await analytics.waitFor('staying');
  await page.evaluate(() => void (window.onLeave = () => window.sdk.track('leaving', {})));
  await page.goto(site.url);
  // With no CDP the policy stops the relay. The event is missed, but the vendor does not get it.
  await expect(analytics).toContainEvent('leaving', {}, { times: analyticsCdp ? 1 : 0 });
});

test.describe('when a hook has already opened the page', () => {
  test.beforeEach(({ page, site }) => site.open(page, BEACON));

  test('captures from then on', async ({ page, analytics }) => {
    await expect(analytics.waitFor(1, { timeout: 1 })).rejects.toThrow('A late start');
    await track(page, 'late');
    await expect(analytics).toContainEvent('late', {}, { times: 1 });
  });
});

test('a test that does not ask for analytics has an untouched page', async ({ page, site }) => {
  await page.goto(site.url);
  const keys = await page.evaluate(() => Reflect.ownKeys(window).map(String));
  expect(keys.filter((key) => /synode|dataLayer/.test(key))).toEqual([]);
});

test.describe("an endpoint of the app's own", () => {
  const decode = async (request) => ({
    name: request.method,
    payload: Object.fromEntries(
      request.method === 'GET' ? new URL(request.url).searchParams : await request.formData(),
    ),
  });
  test.use({
    trackers: [
      defineTracker({ vendor: 'form', matches: '/form', decode, reply: () => Response.json(7) }),
      defineTracker({ vendor: 'pixel', matches: (url) => url.pathname === '/pixel', decode }),
    ],
  });

  test('gets its reply, and may take forms and pixels', async ({ page, site, analytics }) => {
    await page.goto(site.url);
    const reply = await page.evaluate(async (vendor) => {
      const form = (step) => {
        const body = new FormData();
        body.set('step', step);
        return body;
      };
      addEventListener('pagehide', () => navigator.sendBeacon(`${vendor}/form`, form('leaving')));
      new Image().src = `${vendor}/pixel?step=pixel`;
      return (await fetch(`${vendor}/form`, { method: 'POST', body: form('staying') })).json();
    }, site.vendor.url);
    expect(reply).toBe(7);
    await analytics.waitFor(2);
    await page.goto(`${site.url}/form`);
    await expect(page.getByText('The app')).toBeVisible();
    const steps = (await analytics.waitFor(3)).map(({ payload }) => payload.step);
    expect(steps.sort()).toEqual(['leaving', 'pixel', 'staying']);
  });
});

test.describe('the data layer', () => {
  test.use({ trackers: [dataLayer(), dataLayer({ name: 'renamed' })] });

  test('is followed through a new push, a new array and a new page', async ({
    page,
    site,
    analytics,
  }) => {
    await page.goto(site.url);
    await page.addScriptTag({
      content: `
        var dataLayer = [{ event: 'initial' }];
        var layer = (window.dataLayer = window.dataLayer || []);
        function gtag() { layer.push(arguments); }
        gtag('config', 'G-1');
        gtag('event', 'by_gtag', { value: 1 });

        var before = layer.push;
        layer.push = function (entry) {
          entry['gtm.uniqueEventId'] = 1;
          return before.apply(layer, arguments);
        };
        var again = { event: 'again' };
        layer.push({ ecommerce: null });
        layer.push(again);
        layer.push(again);

        var loop = { event: 'odd', 'gtm.element': document.body, eventCallback() {} };
        loop.self = loop;
        dataLayer = dataLayer.concat(loop);
        window.renamed = [];
        renamed.push({ event: 'renamed' });`,
    });
    await page.reload();
    expect(await page.evaluate(() => window.dataLayer)).toBeUndefined();
    await page.evaluate(() => void (window.dataLayer = []).push({ event: 'reloaded' }));

    await analytics.waitFor('reloaded');
    expect(analytics.events.map(({ name, payload }) => [name, payload])).toEqual([
      ['initial', {}],
      ['by_gtag', { value: 1 }],
      ['again', {}],
      ['again', {}],
      ['odd', { self: '[Circular]' }],
      ['renamed', {}],
      ['reloaded', {}],
    ]);
  });
});

test.describe("on the app's own host", () => {
  // Playwright would take a list of two plain objects for a value and its options.
  test.use({ trackers: [segment({ hosts: ['localhost'] }), posthog({ hosts: ['127.0.0.1'] })] });

  test("a resend counts once, and the app's routes stay the app's", async ({
    page,
    site,
    analytics,
  }) => {
    await page.goto(site.url);
    const texts = await page.evaluate(async () => {
      const body = JSON.stringify({ type: 'track', event: 'sent', messageId: 'm1' });
      const post = (path) => fetch(path, { method: 'POST', body }).then((reply) => reply.text());
      return Promise.all(['/v1/t', '/v1/t', '/v1/tasks', '/api/v1/t', '/t', '/e/'].map(post));
    });
    expect(texts).toEqual([...Array(2).fill('{"success":true}'), ...Array(4).fill('The app')]);
    expect(namesIn(analytics)).toEqual(['sent']);
  });
});

test.describe('when the vendor fails once', () => {
  const real = segment({ hosts: ['127.0.0.1'] });
  const attempts = [];
  function reply(request) {
    const isFirst = request.url.endsWith('/v1/t') && attempts.push(request) === 1;
    return isFirst ? new Response(null, { status: 503 }) : real.reply(request);
  }
  test.use({
    trackers: [
      defineTracker({ vendor: 'flaky', matches: real.pattern, decode: real.decode, reply }),
    ],
  });

  test("the real SDK's retry counts once", async ({ page, site, analytics }) => {
    await site.open(page, { sdk: 'segment' });
    await track(page, 'retried');
    await expect.poll(() => attempts.length).toBe(2);
    await expect(analytics).toContainEvent('retried', {}, { times: 1 });
  });
});

test.describe('when an SDK has made no request, and holds events past the timeout', () => {
  test.use({ trackers: [mixpanel({ hosts: ['127.0.0.1'], flushDelay: 1500 }), dataLayer()] });

  test('a negated matcher still sees them', async ({ page, site, analytics }) => {
    await site.open(page, { sdk: 'mixpanel', mode: 'slow' });
    await page.evaluate(() => {
      window.dataLayer = [{ event: 'at once' }];
      window.sdk.track('held', {});
    });
    const hasty = expect.configure({ timeout: 100 });
    await expect(hasty(analytics).not.toContainEvent('held')).rejects.toThrow('not.toContainEvent');
    expect(namesIn(analytics)).toContain('held');
  });
});
