import { describe, expect, test } from 'vitest';
import { amplitude, defineTracker, posthog, segment } from '../src/index.ts';
import { isNetworkTracker, knownTrackers, protocolOf } from '../src/internal.ts';
import { base64, get, post, samples } from './support.ts';

const trackers = knownTrackers().filter(isNetworkTracker);
const trackerFor = (url) => trackers.find((tracker) => tracker.matches(url));
const purposeOf = (tracker, url, method = 'POST') => protocolOf(tracker).purposeOf({ url, method });
const form = (fields) => String(new URLSearchParams(fields));

describe('the purpose of a request', () => {
  const HIT = 'v=2&tid=G-X&cid=1.2';

  test.each([
    ['segment', 'setup', 'https://cdn.segment.com/v1/projects/key/settings'],
    ['segment', 'other', 'https://api.segment.io/v1/m'],
    ['segment', 'unknown', 'https://api.segment.io/v2/events'],
    ['rudderstack', 'setup', 'https://api.rudderstack.com/sourceConfig/?p=npm'],
    ['rudderstack', 'other', 'https://shop.dataplane.rudderstack.com/rsaMetrics'],
    ['posthog', 'setup', 'https://us-assets.i.posthog.com/array/key/config'],
    ['posthog', 'setup', 'https://us.i.posthog.com/flags/?v=2'],
    ['posthog', 'setup', 'https://us.i.posthog.com/decide/'],
    ['posthog', 'setup', 'https://us.i.posthog.com/flags/definitions?token=key&send_cohorts'],
    ['posthog', 'setup', 'https://us.i.posthog.com/api/early_access_features/?token=key'],
    ['posthog', 'other', 'https://us.i.posthog.com/s/?compression=gzip-js'],
    ['posthog', 'unknown', 'https://us.i.posthog.com/i/v9/events'],
    ['amplitude', 'setup', 'https://sr-client-cfg.amplitude.com/config/key?config_group=browser'],
    ['amplitude', 'setup', 'https://regionconfig.eu.amplitude.com/'],
    ['amplitude', 'other', 'https://api-sr.amplitude.com/sessions/v2/track?device_id=d'],
    ['amplitude', 'other', 'https://api-sr.eu.amplitude.com/sessions/v2/track'],
    ['amplitude', 'other', 'https://diagnostics.prod.us-west-2.amplitude.com/v1/capture'],
    ['mixpanel', 'setup', 'https://api-js.mixpanel.com/settings/?mp_lib=web&sdk_config=1'],
    ['mixpanel', 'other', 'https://api-js.mixpanel.com/record/?seq=0'],
    ['mixpanel', 'events', 'https://api.mixpanel.com/groups'],
    ['ga4', 'events', `https://shop.test/m3x/ga/g/c?${HIT}&en=a`],
    ['ga4', 'events', `https://shop.test/ag/g/c?en=a&tid=G-X&v=2`],
    ['ga4', 'events', `http://localhost:8080/g/collect?${HIT}`],
    ['ga4', 'other', `https://stats.g.doubleclick.net/g/collect?${HIT}`],
    ['ga4', 'other', 'https://td.doubleclick.net/td/ga/rul?tid=G-X'],
    ['ga4', 'other', 'https://www.google.co.uk/ads/ga-audiences?v=1&tid=G-X'],
    ['ga4', 'other', `https://www.google.com/ccm/collect?${HIT}&en=page_view`],
    ['ga4', 'unknown', 'https://www.google-analytics.com/j/collect?v=1&tid=UA-1'],
  ])('is, for %s, %s at %s', (vendor, purpose, url) => {
    const tracker = trackerFor(url);
    expect([tracker.vendor, purposeOf(tracker, url)]).toEqual([vendor, purpose]);
  });

  test.each(samples)('is known for all that $sdk sent, $mode', ({ tracker, requests }) => {
    const purposes = requests.map(({ url, method }) => purposeOf(tracker, url, method));
    expect(purposes).toContain('events');
    expect(purposes).not.toContain('unknown');
  });

  test("is events at an endpoint of one's own, apart from a preflight", () => {
    const own = defineTracker({ vendor: 'own', matches: '/e', decode: () => [] });
    const purposes = ['POST', 'OPTIONS'].map((method) => purposeOf(own, 'http://a.test/e', method));
    expect(purposes).toEqual(['events', 'other']);
  });
});

test.each([
  'https://shop.test/search?v=2',
  'https://shop.test/search?v=21&tid=G-X',
  'https://shop.test/search?rev=2&tid=G-X',
  'https://shop.test/search#?v=2&tid=G-X',
  'https://www.googletagmanager.com/gtag/js?id=G-X',
  'https://www.google.com/recaptcha/api.js',
  'https://securepubads.g.doubleclick.net/gampad/ads',
])('nobody answers %s', (url) => {
  expect(trackerFor(url)).toBeUndefined();
});

test.each([
  [posthog, '/decide'],
  [posthog, '/track'],
  [amplitude, '/config'],
  [amplitude, '/v1/capture'],
  [segment, '/pixel/track'],
])("%o leaves %s to an app that shares its proxy's host", (tracker, path) => {
  expect(tracker({ hosts: ['shop.test'] }).matches(`https://shop.test${path}`)).toBe(false);
});

describe('events are found in', () => {
  const payload = { plan: 'pro' };
  const message = { event: 'buy', userId: 'u', properties: payload };
  const record = { event_type: 'buy', user_id: 'u', event_properties: payload };
  const mixpanel = JSON.stringify({ event: 'buy', properties: { ...payload, distinct_id: 'u' } });
  const batch = [{ event: 'buy', distinct_id: 'u', properties: payload }];
  const traits = { user_id: 'u', user_properties: { $set: payload } };
  const flat = 'userId=u&event=buy&properties.plan=pro';

  test.each([
    ['a Segment pixel', get(`https://api.segment.io/v1/pixel/track?data=${base64(message)}`)],
    ['a plain Segment pixel', get(`https://api.segment.io/v1/pixel/track?${flat}`)],
    ['a RudderStack pixel', get(`https://hosted.rudderlabs.com/pixel/v1/track?${flat}`)],
    ["PostHog's AI batch", post('https://us.i.posthog.com/i/v0/ai/batch/', { batch })],
    ["PostHog's AI events", post('https://us.i.posthog.com/i/v1/ai/events', { batch })],
    [
      "amplitude-js's form",
      post('https://api.amplitude.com/', form({ client: 'k', e: JSON.stringify([record]) })),
    ],
    [
      "Amplitude's first HTTP API",
      post(
        'https://api.amplitude.com/httpapi',
        form({ api_key: 'k', event: JSON.stringify(record) }),
      ),
    ],
    [
      "Amplitude's delayed events",
      post('https://delayed-events.prod.us-west-2.amplitude.com/2/httpapi/delayed', {
        id: 'd',
        events: [record],
        instant_events: [record],
      }),
      ['buy', 'buy'],
    ],
    [
      "Amplitude's Identify API",
      post(
        'https://api2.amplitude.com/identify',
        form({ api_key: 'k', identification: JSON.stringify([traits, traits]) }),
      ),
      ['$identify', '$identify'],
    ],
    [
      "a GET to Amplitude's Identify API",
      get(
        `https://api2.amplitude.com/identify?${form({ identification: JSON.stringify(traits) })}`,
      ),
      ['$identify'],
    ],
    [
      "Amplitude's Group Identify API",
      post(
        'https://api2.amplitude.com/groupidentify',
        form({ identification: JSON.stringify({ user_id: 'u', group_properties: payload }) }),
      ),
      ['$groupidentify'],
    ],
    [
      "Mixpanel's JSON Lines",
      post('https://api.mixpanel.com/import?strict=1', `${mixpanel}\r\n\n${mixpanel}\n`),
      ['buy', 'buy'],
    ],
    [
      "a GA4 gateway's hit",
      post('https://shop.test/m/ag/g/c?v=2&tid=G-X&uid=u', 'en=buy&ep.plan=pro'),
    ],
  ])('%s', async (_, request, names = ['buy']) => {
    const events = await trackerFor(request.url).decode(request);
    expect(events.map(({ name, userId, payload }) => [name, userId, payload])).toEqual(
      names.map((name) => [name, 'u', payload]),
    );
  });
});

test.each([
  post('https://stats.g.doubleclick.net/g/collect?v=2&tid=G-X&en=purchase', ''),
  post('https://shop.test/m/gs/g/c?v=2&tid=G-X&cid=1.2', ''),
  get('https://api.amplitude.com/'),
])('no event is found at $url', async (request) => {
  expect(await trackerFor(request.url).decode(request)).toEqual([]);
});

test('a broken line of JSON Lines is named', async () => {
  const request = post('https://api.mixpanel.com/import', '{"event":"a"}\n{"event":');
  await expect(trackerFor(request.url).decode(request)).rejects.toThrow(
    'line 2 of the body is not',
  );
});

test("a pixel's keys cannot reach a prototype", async () => {
  const url = 'https://api.segment.io/v1/pixel/track?event=a&properties.__proto__.x=1';
  const [{ payload }] = await segment().decode(get(url));
  expect([Object.entries(payload), {}.x]).toEqual([[['__proto__', { x: '1' }]], undefined]);
});

describe('the answer', () => {
  const reply = (request) => trackerFor(request.url).reply(request);

  test.each(['/g/collect?v=2&en=a', '/mp/collect'])('to GA4 at %s is a 204', (path) => {
    expect(reply(post(`https://www.google-analytics.com${path}`, '')).status).toBe(204);
  });

  test.each([
    'https://api.segment.io/v1/pixel/page',
    'https://shop.test/i?e=pv&tv=js-4',
    'https://api.mixpanel.com/track?img=1',
    'https://www.google.de/ads/ga-audiences',
  ])('to the pixel %s is an image', async (url) => {
    expect(await reply(get(url)).text()).toMatch(/^GIF89a/);
  });

  test.each(['array/key/config', 'decide/?v=3'])(
    "to PostHog's %s allows autocapture",
    async (path) => {
      const config = await reply(get(`https://us.i.posthog.com/${path}`)).json();
      expect(config.autocapture_opt_out).toBe(false);
    },
  );

  test('to amplitude-js is the word that it waits for', async () => {
    const body = new URLSearchParams({ e: '[]' });
    const request = new Request('https://api.amplitude.com/', { method: 'POST', body });
    expect(await reply(request).text()).toBe('success');
  });
});
