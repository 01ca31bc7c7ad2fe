// Each check passes on a page that tracks correctly, and fails on one with a planted bug.
import { join } from 'node:path';
import { dataLayer, posthog, segment, snowplow } from '@synode/trackers';
import { expect, test } from './fixtures.js';

test.use({ reuseContext: true });

const HOSTS = { hosts: ['127.0.0.1'] };
const POSTHOG = join(import.meta.dirname, '../../../node_modules/posthog-js/dist/array.js');
const GTAG = 'window.dataLayer ??= []; function gtag() { dataLayer.push(arguments); }';

const soon = expect.configure({ timeout: 100 });
const namesIn = (analytics) => analytics.events.map(({ name }) => name);
const failureOf = (assertion) =>
  assertion.then(
    () => 'It passed.',
    ({ message }) => message,
  );
const post = (page, url, body) =>
  page.evaluate(
    ([url, body]) => fetch(url, { method: 'POST', body }).then(() => {}),
    [url, JSON.stringify(body)],
  );

async function openPosthog(page, site) {
  await page.goto(`${site.url}/admin`);
  await page.addScriptTag({ path: POSTHOG });
  await page.evaluate((host) => {
    const settings = { api_host: host, disable_external_dependency_loading: true };
    window.posthog.init('key', { ...settings, capture_pageview: false });
  }, site.vendor.url);
}

test.describe('posthog-js, with its own flush delay', () => {
  test.use({ trackers: [posthog(HOSTS)] });

  test('toHaveNoEvents passes until it holds an event', async ({ page, site, analytics }) => {
    await openPosthog(page, site);
    await expect(analytics).toHaveNoEvents();
    const silence = await failureOf(soon(analytics).toContainEvent('held'));
    expect(silence).toMatch(/No event from posthog[^]*posthog 3 s/);

    await page.evaluate(() => void window.posthog.capture('held'));
    expect(await failureOf(soon(analytics).toHaveNoEvents())).toMatch(/found 1 event[^]*held/);
    await expect(analytics).toHaveNoEvents({ ignore: ['held'] });
  });

  test('settled() waits for a page view, which the matchers check', async ({
    page,
    site,
    analytics,
  }) => {
    await openPosthog(page, site);
    await page.evaluate(() => {
      window.posthog.identify('u1');
      window.posthog.capture('$pageview');
    });
    await analytics.settled();
    expect(namesIn(analytics)).toContain('$pageview');

    const view = (options) => soon(analytics).toContainEvent('$pageview', undefined, options);
    const context = { $pathname: '/admin' };
    await view({ page: { path: '/admin' }, userId: 'u1', kind: 'page', context });
    for (const wrong of [
      { page: { path: '/cart' } },
      { userId: 'u2' },
      { kind: 'track' },
      { context: { $pathname: '/cart' } },
    ]) {
      expect(await failureOf(view(wrong))).toContain(Object.keys(wrong)[0]);
    }
    expect(await failureOf(soon(analytics).not.toContainEvent('$pageview', context))).toMatch(
      /\$pathname[^]*context/,
    );
    // posthog-js compresses its batches.
    expect(analytics.requests).toContainEqual({
      vendor: 'posthog',
      url: expect.stringContaining('/e/'),
      body: expect.stringContaining('"event":"$pageview"'),
    });

    await soon(analytics).toBeChronological();
    await page.evaluate(() => {
      const timestamp = new Date(Date.now() - 60_000);
      window.posthog.capture('backdated', {}, { timestamp, send_instantly: true });
    });
    expect(await failureOf(soon(analytics).toBeChronological())).toContain('backdated');
  });
});

test.describe('a data layer', () => {
  test.use({ trackers: [dataLayer()] });

  test('a gtag that pushes an array sends no event', async ({ page, site, analytics }) => {
    await page.goto(site.url);
    await page.evaluate(() => {
      const gtag = (...args) => (window.dataLayer ??= []).push(args);
      gtag('consent', 'default', { ad_storage: 'denied' });
      gtag('event', 'purchase');
    });
    const failure = await failureOf(soon(analytics).toContainEvent('purchase'));
    expect(failure).toContain('gtag("event", "purchase") pushed a plain array');
    expect(failure).not.toContain('Likely causes');
    expect(analytics.consent).toEqual([]);
  });

  test('consent and requests list what is not an event', async ({ page, site, analytics }) => {
    await page.goto(`${site.url}/cart`);
    await page.addScriptTag({
      content: `${GTAG}
        gtag('consent', 'default', { ad_storage: 'denied' });
        gtag('set', 'user_data', { email: 'a@b.test' });
        dataLayer.push({ email: 'a@b.test' });
        gtag('consent', 'update', { ad_storage: 'granted' });`,
    });
    await expect(analytics).toHaveNoEvents();
    expect(analytics.consent).toEqual([
      { command: 'default', settings: { ad_storage: 'denied' } },
      { command: 'update', settings: { ad_storage: 'granted' } },
    ]);
    expect(analytics.requests).toEqual(
      [
        '["consent","default",{"ad_storage":"denied"}]',
        '["set","user_data",{"email":"a@b.test"}]',
        '{"email":"a@b.test"}',
        '["consent","update",{"ad_storage":"granted"}]',
      ].map((body) => ({ vendor: 'dataLayer', url: `${site.url}/cart`, body })),
    );
    expect(await failureOf(soon(analytics).toContainEvent('a'))).toContain('No event in dataLayer');

    analytics.clear();
    expect([analytics.consent, analytics.requests]).toEqual([[], []]);
  });
});

test.describe('toHaveNoEvents fails if events may have been missed', () => {
  test.use({ trackers: [posthog({ hosts: ['/listed'], flushDelay: 0 })] });

  test('through a proxy that is not listed', async ({ page, site, analytics }) => {
    await page.route('**/ph/**', (route) => route.fulfill({ json: {} }));
    await page.goto(site.url);
    await post(page, '/ph/batch/', {});
    await soon(analytics).toHaveNoEvents();
    await post(page, '/ph/flags/?v=2', {});
    expect(await failureOf(soon(analytics).toHaveNoEvents())).toMatch(
      /Add posthog\(.*\/ph'\] \}\)/,
    );
    analytics.clear();
    await soon(analytics).toHaveNoEvents();
  });

  test('by a route of the test', async ({ page, site, analytics }) => {
    await page.goto(site.url);
    await post(page, '/listed/e/', { event: 'first' });
    await page.route('**/listed/**', (route) => route.fulfill({ json: {} }));
    await post(page, '/listed/e/', { event: 'second' });
    // Without CDP the page hands the request over, and no route sees it.
    expect(await failureOf(soon(analytics).toHaveNoEvents({ ignore: ['first'] }))).toMatch(
      /stopped first|found 1 event/,
    );
    analytics.clear();
    await soon(analytics).toHaveNoEvents();
  });

  test.describe('before capture began', () => {
    test.beforeEach(({ page, site }) => page.goto(site.url));

    test('unless clear() has been called', async ({ analytics }) => {
      expect(await failureOf(soon(analytics).toHaveNoEvents())).toContain('had loaded before');
      analytics.clear();
      await soon(analytics).toHaveNoEvents();
    });
  });
});

test.describe('Segment, beside other trackers', () => {
  test.use({ trackers: [segment(HOSTS), posthog({ flushDelay: 100 }), dataLayer()] });

  const track = (event, messageId, second) => ({
    type: 'track',
    event,
    messageId,
    userId: 'u1',
    timestamp: new Date(Date.UTC(2026, 0, 1, 0, 0, second)),
  });
  const sender = (page, site) => (message) => post(page, `${site.vendor.url}/v1/t`, message);

  test('toHaveNoEvents passes on a silent page', async ({ page, site, analytics }) => {
    await page.goto(site.url);
    await expect(analytics).toHaveNoEvents();
    expect(await failureOf(soon(analytics).not.toHaveNoEvents())).toContain('no events');
    const failure = await failureOf(soon(analytics).toContainEvent('a'));
    expect(failure).toContain('Nothing was tracked');
    expect(failure).not.toContain('An unknown host');
  });

  test('hints are about the SDK that started', async ({ page, site, analytics }) => {
    await site.open(page, { sdk: 'segment' });
    const [, causes] = (await failureOf(soon(analytics).toContainEvent('a'))).split(
      'Likely causes',
    );
    expect(causes).toContain('No event from segment');
    expect(causes).not.toMatch(/posthog|bot|flush|unknown host/i);
  });

  test('a request that is not decoded is listed', async ({ page, site, analytics }) => {
    const url = `${site.vendor.url}/v1/m`;
    await page.goto(site.url);
    await post(page, url, { series: [] });
    expect(analytics.requests).toEqual([{ vendor: 'segment', url, body: '{"series":[]}' }]);
    await sender(page, site)(track('other', 'm1', 1));
    expect(await failureOf(soon(analytics).toContainEvent('a'))).toMatch(
      /not decoded:\s+1 × POST \S+\/v1\/m \(segment\)/,
    );
  });

  test('toHaveUniqueIds passes a resend, and fails a shared id', async ({
    page,
    site,
    analytics,
  }) => {
    const send = sender(page, site);
    await page.goto(site.url);
    await send(track('paid', 'm1', 1));
    await send({ ...track('paid', 'm1', 1), sentAt: new Date(), _metadata: { retryCount: 1 } });
    await soon(analytics).toHaveUniqueIds();
    await send(track('shipped', 'm1', 2));
    expect(await failureOf(soon(analytics).toHaveUniqueIds())).toMatch(/m1[^]*shipped/);
  });

  test('toBeChronological passes a resend and a second SDK, and fails a backdated event', async ({
    page,
    site,
    analytics,
  }) => {
    await site.open(page, { sdk: 'segment' });
    await page.evaluate(() => window.sdk.track('first', {}));
    await analytics.waitFor('first');
    const { url, body } = analytics.requests.at(-1);
    await page.evaluate(() => {
      window.dataLayer = [{ event: 'pushed' }];
      window.sdk.track('second', {});
    });
    await analytics.waitFor('second');
    await post(page, url, JSON.parse(body));
    await soon(analytics).toBeChronological();

    // As track() sends it with a `timestamp` option: the id still holds the time of the call.
    const messageId = `ajs-next-${Date.now()}-${crypto.randomUUID()}`;
    const backdated = { event: 'backdated', messageId, timestamp: new Date(1e12) };
    await post(page, url, { ...JSON.parse(body), ...backdated });
    expect(await failureOf(soon(analytics).toBeChronological())).toContain('backdated');
  });

  test('an event whose first try fails is still in order', async ({ page, site, analytics }) => {
    await site.open(page, { sdk: 'segment' });
    await page.evaluate(() => {
      const { fetch } = window;
      window.fetch = () => ((window.fetch = fetch), Promise.reject(new TypeError('Offline')));
      window.sdk.track('retried', {});
      setTimeout(() => window.sdk.track('next', {}), 20);
    });
    await analytics.waitFor(2);
    expect(analytics.requests.at(-1).body).toContain('retried');
    expect(namesIn(analytics)).toEqual(['retried', 'next']);
    await soon(analytics).toBeChronological();
  });
});

test.describe(() => {
  test.use({ trackers: [segment()] });

  test('a hint names the tracker that is missing', async ({ page, site, analytics }) => {
    const url = `${site.url}/com.snowplowanalytics.snowplow/tp2`;
    expect(snowplow().matches(url)).toBe(true);
    await page.goto(site.url);
    await post(page, url, { data: [] });
    expect(await failureOf(soon(analytics).toContainEvent('a'))).toContain(
      'A missing tracker: add snowplow() to `trackers`.',
    );
  });
});
