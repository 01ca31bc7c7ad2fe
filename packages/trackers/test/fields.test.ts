import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ga4, snowplow } from '../src/index.ts';
import { base64, batchFor, decodeBatch, post } from './support.ts';

const decodeOne = async (vendor, record, shared) =>
  (await decodeBatch(vendor, [record], shared))[0];
const hit = async (query) =>
  (await ga4().decode(post(`https://shop.test/g/collect?v=2&tid=G-X&${query}`, '')))[0];

const LANDING = 'https://shop.test/caf%C3%A9?utm_source=big+news&gclid=abc';

describe('a value of the wrong type', () => {
  test.each(['', '$9.99', '0x10', ' ', 'NaN', '1e999'])(
    'stays text in a GA4 hit: %j',
    async (text) => {
      const value = encodeURIComponent(text);
      const { payload } = await hit(`en=buy&epn.value=${value}&pr1=ida~pr${value}~qt1`);
      expect(payload).toEqual({ value: text, items: [{ item_id: 'a', price: text, quantity: 1 }] });
    },
  );

  test.each([
    ['snowplow', { e: 'se', se_ac: 'a', se_va: 'many' }, { payload: { value: 'many' } }],
    ['snowplow', { e: 'pv', dtm: 'noon' }, { context: { dtm: 'noon' } }],
    [
      'segment',
      { type: 'track', event: 404, properties: ['a'] },
      { name: '404', payload: { properties: ['a'] } },
    ],
    [
      'segment',
      { type: 'page', userId: { id: 7 }, timestamp: 'step 2' },
      { userId: '{"id":7}', context: { timestamp: 'step 2' } },
    ],
    [
      'posthog',
      { event: '$set', distinct_id: true, $set: 'pro' },
      { userId: 'true', payload: { $set: 'pro' } },
    ],
    ['amplitude', { event_type: 'a', time: 'now' }, { context: { time: 'now' } }],
    ['mixpanel', { event: 'a', properties: { time: 'now' } }, { context: { time: 'now' } }],
    [
      'ga4',
      { name: 'a', params: 5, timestamp_micros: 'x' },
      { payload: { params: 5 }, context: { timestamp_micros: 'x' } },
    ],
  ])('is kept by %s: %j', async (vendor, record, expected) => {
    expect(await decodeOne(vendor, record)).toMatchObject(expected);
  });

  const MESSAGE = [
    'messageId',
    'userId',
    'anonymousId',
    'properties',
    'traits',
    'context',
    'timestamp',
  ];
  test.each([
    ['segment', { type: 'page' }, MESSAGE],
    ['rudderstack', { type: 'identify' }, [...MESSAGE, 'originalTimestamp']],
    [
      'posthog',
      { event: '$identify' },
      ['uuid', 'distinct_id', 'properties', 'timestamp', '$set', '$set_once'],
    ],
    [
      'amplitude',
      { event_type: '$identify' },
      [
        'insert_id',
        'user_id',
        'session_id',
        'time',
        'library',
        'event_properties',
        'user_properties',
      ],
    ],
    ['mixpanel', { event: '$merge' }, ['properties']],
    ['snowplow', { e: 'tr' }, ['eid', 'uid', 'dtm', 'ttm', 'url', 'tr_tt']],
    ['ga4', { name: 'a' }, ['params', 'timestamp_micros']],
  ])('never makes %s refuse a batch', async (vendor, named, keys) => {
    const fields = fc.dictionary(fc.constantFrom(...keys), fc.jsonValue({ maxDepth: 2 }));
    const property = fc.asyncProperty(fields, async (some) => {
      expect(await decodeBatch(vendor, [{ ...named, ...some }, named])).toHaveLength(2);
    });
    await fc.assert(property, { seed: 3, numRuns: 60 });
  });
});

describe('a payload has the keys of the app and none of the SDK', () => {
  const amplitude = (properties, library = 'amplitude-ts/2.52.0') => [
    'amplitude',
    { event_type: 'a', library, event_properties: properties },
  ];
  const location = { '[Amplitude] Page Location': LANDING };
  const posthog = (properties, event = 'a') => [
    'posthog',
    { event, properties: { $lib: 'web', $current_url: 'https://shop.test/', ...properties } },
  ];
  const mixpanel = (properties) => [
    'mixpanel',
    { event: 'a', properties: { mp_lib: 'web', ...properties } },
  ];
  const referred = { referrer: 'https://blog.test/a', referring_domain: 'blog.test' };

  test.each([
    [
      ...amplitude({ ...location, ...referred, utm_source: 'big+news', gclid: 'abc', total: 5 }),
      { total: 5 },
    ],
    [
      ...amplitude({ ...location, utm_source: 'own', utm_term: 'own', referrer: 'ann' }),
      { utm_source: 'own', utm_term: 'own', referrer: 'ann' },
    ],
    [...amplitude({ utm_source: 'news' }), {}],
    [
      ...amplitude({ utm_source: 'own', ...referred }, 'amplitude-node-ts/1.5'),
      { utm_source: 'own', ...referred },
    ],
    [
      'amplitude',
      { event_type: '$identify', user_properties: { $set: { referrer: 'ann' } } },
      { referrer: 'ann' },
    ],
    [...posthog({ navigation_type: 'popstate', title: 'Home' }, '$pageview'), {}],
    [...posthog({ navigation_type: 'menu' }, '$pageview'), { navigation_type: 'menu' }],
    [...posthog({ utm_source: 'own' }), { utm_source: 'own' }],
    [...posthog({ utm_source: 'earlier page', utm_term: null, gclid: null }), {}],
    [
      ...posthog({ $current_url: LANDING, utm_source: 'big news', gclid: 'own', utm_term: null }),
      { gclid: 'own' },
    ],
    [
      ...posthog(
        { $set: { $email: 'a@b.test', $fbp: 'x' }, $set_once: { $initial_host: 'h', since: 1 } },
        '$set',
      ),
      { $email: 'a@b.test', since: 1 },
    ],
    [...posthog({ $group_type: 'firm', $group_set: { size: 3 } }, '$groupidentify'), { size: 3 }],
    [...mixpanel({ $current_url: LANDING, utm_source: 'big news', gclid: 'abc' }), {}],
    [
      ...mixpanel({ $current_url: LANDING, utm_source: 'own', fbclid: 'own' }),
      { utm_source: 'own', fbclid: 'own' },
    ],
    [...mixpanel({ $current_url: 'https://shop.test/', utm_source: 'earlier page' }), {}],
  ])('%s: %j', async (vendor, record, payload) => {
    expect((await decodeOne(vendor, record)).payload).toEqual(payload);
  });
});

describe('the page', () => {
  const page = { url: LANDING, path: '/caf%C3%A9', title: 'Café', referrer: '' };
  const [url, title] = [LANDING, 'Café'];

  test.each([
    ['segment', { type: 'track', event: 'a', context: { page } }],
    [
      'rudderstack',
      { type: 'track', event: 'a', context: { page: { ...page, referrer: '$direct' } } },
    ],
    ['segment', { type: 'page', properties: { url, title } }],
    [
      'posthog',
      { event: '$pageview', properties: { $current_url: url, title, $referrer: '$direct' } },
    ],
    [
      'amplitude',
      {
        event_type: 'a',
        event_properties: {
          '[Amplitude] Page Location': decodeURI(url),
          '[Amplitude] Page Title': title,
        },
      },
    ],
    [
      'mixpanel',
      { event: 'a', properties: { mp_lib: 'web', $current_url: url, current_page_title: title } },
    ],
    ['snowplow', { e: 'pv', url, page: title }],
    ['ga4', { name: 'page_view', params: { page_location: url, page_title: title } }],
  ])('is the same from %s', async (vendor, record) => {
    expect((await decodeOne(vendor, record)).page).toStrictEqual(page);
  });

  test('is the same from a GA4 hit', async () => {
    const query = new URLSearchParams({
      en: 'page_view',
      dl: url,
      dt: title,
      dr: 'https://a.test/',
    });
    expect((await hit(query)).page).toStrictEqual({ ...page, referrer: 'https://a.test/' });
  });

  test.each([
    ['segment', { type: 'track', event: 'a', properties: { url, title } }],
    ['posthog', { event: 'a', properties: { title } }],
    ['amplitude', { event_type: 'a', event_properties: { referrer: 'ann' } }],
    ['snowplow', { e: 'se', se_ac: 'a' }],
  ])('is absent where %s sends none', async (vendor, record) => {
    expect(await decodeOne(vendor, record)).not.toHaveProperty('page');
  });
});

describe('no field is lost', () => {
  test("a Segment page's name and category", async () => {
    const named = { name: 'Home', category: 'App' };
    const event = await decodeOne('segment', { type: 'page', ...named, properties: named });
    expect([event.payload, event.context]).toEqual([{}, named]);
  });

  test("a batch's own fields, under those of its events", async () => {
    const shared = {
      context: { ip: '::1', locale: 'da' },
      integrations: { All: false },
      timestamp: 0,
    };
    const event = await decodeOne('segment', { type: 'page', context: { locale: 'pl' } }, shared);
    expect(event.context).toEqual({ ip: '::1', locale: 'pl', integrations: { All: false } });
    expect(+event.timestamp).not.toBe(0);
    expect(
      await decodeOne('posthog', { event: 'a' }, { historical_migration: true }),
    ).toMatchObject({
      context: { historical_migration: true },
    });
  });

  test("a Snowplow transaction's and its item's", async () => {
    const data = [
      { e: 'tr', tr_id: '007', tr_tt: '9.5', tr_cu: 'EUR' },
      { e: 'ti', ti_id: '007', ti_sk: 'mug', ti_pr: '9.5', ti_qu: '1' },
    ];
    const events = await decodeBatch('snowplow', data);
    expect(events.map(({ name, kind, payload }) => [name, kind, payload])).toStrictEqual([
      ['tr', 'track', { orderId: '007', total: 9.5, currency: 'EUR' }],
      ['ti', 'track', { orderId: '007', sku: 'mug', price: 9.5, quantity: 1 }],
    ]);
  });
});

test.each([
  ['snowplow', { e: 'pv', ttm: '1000' }, 1000],
  ['snowplow', { e: 'pv', ttm: '2000000000', dtm: '5' }, 2e9],
  ['amplitude', { event_type: 'a', time: 2e9 }, 2e9],
  ['amplitude', { event_type: 'a', timestamp: 2e9 }, 2e9],
  ['mixpanel', { event: 'a', properties: { time: '2026-03-01T10:00:00Z' } }, 1772359200000],
  ['posthog', { event: 'a', offset: 12, properties: { $time: 1772359200.5 } }, 1772359200500],
  ['ga4', { name: 'a', timestamp_micros: 2e12 }, 2e9],
])("a time is read in %s's unit: %j", async (vendor, record, time) => {
  expect((await decodeOne(vendor, record)).timestamp).toEqual(new Date(time));
});

test.each([
  [
    'posthog',
    { event: 'a', properties: { distinct_id: 'v2', $device_id: 'v1', $is_identified: false } },
    ['v2', 'v2'],
  ],
  [
    'posthog',
    {
      event: '$identify',
      properties: { distinct_id: 'bob', $device_id: 'v1', $anon_distinct_id: 'v2' },
    },
    ['bob', 'v2'],
  ],
  [
    'posthog',
    { event: 'a', properties: { distinct_id: 'bob', $device_id: 'v1', $last_posthog_reset: 'x' } },
    ['bob', undefined],
  ],
  [
    'posthog',
    { event: '$create_alias', distinct_id: 'ann', properties: { alias: 'v' } },
    ['ann', 'v'],
  ],
  [
    'posthog',
    {
      event: '$create_alias',
      properties: { distinct_id: 'v', alias: 'ann', $is_identified: false },
    },
    ['ann', 'v'],
  ],
  ['segment', { type: 'alias', previousId: 'v', userId: 'ann' }, ['ann', 'v']],
  [
    'mixpanel',
    { event: '$identify', properties: { $identified_id: 'ann', $anon_id: 'v' } },
    ['ann', 'v'],
  ],
  [
    'mixpanel',
    {
      event: '$identify',
      properties: { distinct_id: 'bob', $anon_distinct_id: 'ann', $device_id: 'v' },
    },
    ['bob', 'v'],
  ],
  [
    'mixpanel',
    { event: '$create_alias', properties: { distinct_id: '$device:v', alias: 'ann' } },
    ['ann', 'v'],
  ],
  ['mixpanel', { event: '$merge', properties: { $distinct_ids: ['ann', 'v'] } }, ['ann', 'v']],
])('%s joins a visitor to the right user: %j', async (vendor, record, ids) => {
  const { userId, anonymousId } = await decodeOne(vendor, record);
  expect([userId, anonymousId]).toEqual(ids);
});

describe("Snowplow's ecommerce option", () => {
  const iglu = (name) => `iglu:com.snowplowanalytics.snowplow.ecommerce/${name}/jsonschema/1-0-0`;
  const action = (schema) => ({
    e: 'ue',
    ue_px: base64({ data: { schema, data: { type: 'add_to_cart' } } }),
    cx: base64({ data: [{ schema: iglu('cart'), data: { total_value: 5 } }] }),
  });

  test.each([
    [true, iglu('snowplow_ecommerce_action'), 'add_to_cart', { total_value: 5, products: [] }],
    [
      false,
      iglu('snowplow_ecommerce_action'),
      'snowplow_ecommerce_action',
      { type: 'add_to_cart' },
    ],
    [true, 'iglu:test.shop/own/jsonschema/1-0-0', 'own', { type: 'add_to_cart' }],
  ])('set to %s reads %s', async (ecommerce, schema, name, payload) => {
    const [event] = await snowplow({ ecommerce }).decode(batchFor('snowplow', [action(schema)]));
    expect([event.name, event.payload]).toEqual([name, payload]);
  });

  test('must be a boolean, and belongs to no other tracker', () => {
    expect(() => snowplow({ ecommerce: 'yes' })).toThrow('ecommerce must be true or false');
    expect(() => ga4({ ecommerce: true })).toThrow('unknown option "ecommerce"');
  });
});
