// The real SDKs with no option but their host. They run side by side, so that their waits overlap.
import * as vendors from '@synode/trackers';
import { protocolOf } from '@synode/trackers/internal';
import { expectedFrom, makeCalls, USER } from '../../calls.js';
import { expect, test } from './fixtures.js';
import { hideAutomation, startPlainVendor } from './plain-vendor.js';

const VENDOR_OF = {
  segment: 'segment',
  rudderstack: 'rudderstack',
  posthog: 'posthog',
  amplitude: 'amplitude',
  amplitudejs: 'amplitude',
  mixpanel: 'mixpanel',
  snowplow: 'snowplow',
};
const SDKS = Object.keys(VENDOR_OF);
const trackerOf = (sdk) => vendors[VENDOR_OF[sdk]]({ hosts: [`127.0.0.1/${sdk}`] });
const forEachSdk = (task) => Promise.all(SDKS.map(task));

const sdkOf = ({ vendor, context }) =>
  context.library?.name === 'amplitude-js' ? 'amplitudejs' : vendor;
const eventsOf = (analytics, sdk) => analytics.events.filter((event) => sdkOf(event) === sdk);
const waitForAll = (analytics, name, times = SDKS.length) =>
  expect
    .poll(() => analytics.events.filter((event) => event.name === name).map(sdkOf))
    .toHaveLength(times);

const REFERRER = 'http://localhost/blog';

/** The app is reached from a campaign, which SDKs copy into events. */
async function open(context, site, sdk, server = site.vendor) {
  const page = await context.newPage();
  // The two Amplitude SDKs would share a cookie if their keys began alike.
  const key = `k${SDKS.indexOf(sdk)}`;
  const settings = { sdk, mode: 'stock', key, host: `${server.url}/${sdk}` };
  await page.goto(site.urlOf({ ...settings, utm_source: 'news', gclid: 'abc' }), {
    referer: REFERRER,
  });
  await page.evaluate(() => window.ready);
  return page;
}

test.use({ trackers: SDKS.map(trackerOf) });

test.describe('under capture', () => {
  // Years from the time of capture, and with milliseconds.
  const NOW = new Date('2041-03-05T10:20:30.456Z');

  async function visit(context, site, server) {
    await context.clock.setFixedTime(NOW);
    await forEachSdk(async (sdk) => {
      const page = await open(context, site, sdk, server);
      await page.evaluate(() => (document.body.innerHTML = '<button>Buy</button>'));
      // posthog-js listens for clicks once it has its config.
      if (sdk === 'posthog') await page.waitForLoadState('networkidle');
      await page.getByRole('button').click();
      await makeCalls(page);
      await page.evaluate(() => window.sdk.track('shared', { utm_source: 'app', referrer: 'ann' }));
    });
  }

  const comparable = (events) =>
    events
      .map(({ name, kind, payload, page, userId }) => {
        const { path, title, referrer } = page ?? {};
        return { name, kind, payload, path, title, referrer, isKnown: userId === USER };
      })
      .sort((a, b) => JSON.stringify(a).localeCompare(JSON.stringify(b)));

  test('each SDK sends what it sends to a plain server', async ({
    playwright,
    launchOptions,
    context,
    site,
    analytics,
  }) => {
    const plain = await startPlainVendor();
    const browser = await playwright.chromium.launch(launchOptions);
    const requestsOf = (sdk) => plain.requests.filter((request) => request.sdk === sdk);
    const namesOf = (sdk) => requestsOf(sdk).flatMap(({ names }) => names);
    try {
      const control = await browser.newContext();
      await control.addInitScript(hideAutomation);
      await Promise.all([visit(context, site), visit(control, site, plain)]);
      await waitForAll(analytics, 'shared');
      await analytics.settled();
      await forEachSdk((sdk) =>
        expect
          .poll(() => namesOf(sdk).sort(), { message: sdk })
          .toEqual(
            eventsOf(analytics, sdk)
              .map(({ name }) => name)
              .sort(),
          ),
      );
    } finally {
      // First, so that what the pages send as they close is left out.
      plain.close();
      await browser.close();
    }

    expect(namesOf('posthog')).toContain('$autocapture');
    expect(namesOf('amplitude')).toContain('session_start');
    for (const sdk of SDKS) {
      const tracker = trackerOf(sdk);
      const events = eventsOf(analytics, sdk);
      const decoded = requestsOf(sdk).map(({ url, method, body }) => {
        expect(tracker.matches(url), url).toBe(true);
        expect(protocolOf(tracker).purposeOf({ url, method }), url).not.toBe('unknown');
        return tracker.decode(new Request(url, { method, body: body.length > 0 ? body : null }));
      });
      expect(comparable(events), sdk).toEqual(comparable((await Promise.all(decoded)).flat()));

      // Mixpanel's profile updates have no time.
      const timed = events.filter(({ name }) => sdk !== 'mixpanel' || !name.startsWith('$set'));
      expect(
        timed.map(({ timestamp }) => timestamp),
        sdk,
      ).toEqual(timed.map(() => NOW));

      const payloadsOf = (wanted) =>
        events.filter(({ name }) => name === wanted).map(({ payload }) => payload);
      for (const { name, payload } of expectedFrom(VENDOR_OF[sdk])) {
        // What the SDK sends by itself under the same name has none of the app's keys.
        const passed = payloadsOf(name).filter((other) => Object.keys(other).length > 0);
        expect(passed, `${sdk} ${name}`).toEqual(Object.keys(payload).length > 0 ? [payload] : []);
      }
      expect(payloadsOf('shared'), sdk).toEqual([{ utm_source: 'app', referrer: 'ann' }]);

      const view = events.findLast(({ kind }) => kind === 'page');
      expect(view.page, sdk).toEqual(
        sdk === 'amplitudejs'
          ? undefined
          : {
              url: expect.stringMatching(/^http:\/\/localhost:\d+\/pricing\?sdk=.*&gclid=abc$/),
              path: '/pricing',
              title: 'Pricing – Café',
              referrer: REFERRER,
            },
      );
    }
  });
});

test('users and order come out as the app had them', async ({
  browser,
  context,
  site,
  analytics,
}) => {
  const second = await browser.newContext();
  const steps = [
    ['track', 'browse', {}],
    ['identify', 'ann', { plan: 'pro' }],
    ['track', 'sign_out', {}],
    ['reset'],
    ['track', 'landing', {}],
    ['identify', 'bob', { plan: 'free' }],
    ['track', 'signed_in', {}],
  ];
  const burst = (page) =>
    page.evaluate(() => {
      for (let n = 0; n < 12; n++) {
        window.sdk.track('tick', { n });
        // Each event gets a time of its own.
        for (const start = Date.now(); Date.now() === start;);
      }
    });
  const pages = await forEachSdk(async (sdk) => {
    const [page, other] = await Promise.all([context, second].map((one) => open(one, site, sdk)));
    await Promise.all([page, other].map(burst));
    for (const [call, ...args] of steps) {
      await page.evaluate(([call, args]) => window.sdk[call](...args), [call, args]);
      // These two read who the user is some time after the call.
      if (call === 'track' && (sdk === 'amplitude' || sdk === 'segment')) {
        const isSent = (event) => event.name === args[0] && sdkOf(event) === sdk;
        await analytics.waitFor(isSent, { timeout: 30_000 });
      }
    }
    return page;
  });
  await waitForAll(analytics, 'signed_in');
  await waitForAll(analytics, 'tick', SDKS.length * 24);
  for (const name of ['browse', 'sign_out', 'landing']) await waitForAll(analytics, name);

  await expect(analytics).toBeChronological();
  for (const sdk of SDKS) {
    await test.step(sdk, () => {
      const events = eventsOf(analytics, sdk);
      expect(events).toHaveConversion(['browse', 'sign_out'], { min: 1 });
      expect(events).toHaveConversion(['landing', 'signed_in'], { min: 1 });
      expect(events).toHaveConversion(['browse', 'landing'], { max: 0 });
    });
  }

  for (const [index, page] of pages.entries()) {
    await page.evaluate((name) => window.sdk.trackAt(name, Date.now() - 60_000), `old_${index}`);
  }
  await forEachSdk((_, index) => analytics.waitFor(`old_${index}`, { timeout: 30_000 }));
  await expect(expect.configure({ timeout: 1 })(analytics).toBeChronological()).rejects.toThrow(
    new RegExp(`\\b${SDKS.length} of \\d+ events went back in time`),
  );
  await Promise.all(second.pages().map((page) => page.goto('about:blank')));
  await second.close();
});
