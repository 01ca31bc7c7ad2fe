import { deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import * as trackers from '../src/index.ts';
import { post } from './support.ts';

const { amplitude, ga4, mixpanel, posthog, segment, snowplow } = trackers;
const base64 = (text) => Buffer.from(text).toString('base64');

describe('segment', () => {
  const decode = (path, body) => segment().decode(post(`https://api.segment.io/v1/${path}`, body));

  test('gives every field, with the anonymous id for a user who is not known', async () => {
    const timestamp = '2026-03-01T10:00:00.000Z';
    const message = {
      type: 'track',
      event: 'a',
      messageId: 'm',
      userId: null,
      anonymousId: 'anon',
    };
    expect(await decode('t', { ...message, timestamp, context: { locale: 'da' } })).toEqual([
      {
        ...{ id: 'm', name: 'a', userId: 'anon', anonymousId: 'anon', sessionId: '' },
        ...{ timestamp: new Date(timestamp), payload: {}, context: { locale: 'da' } },
        ...{ vendor: 'segment', kind: 'track' },
      },
    ]);
  });

  test("keeps a page's title where no browser filled it in, and a track's always", async () => {
    const properties = { title: 'Home' };
    const context = { page: properties };
    const batch = [
      { type: 'page', properties },
      { type: 'track', event: 'a', properties, context },
      { type: 'page', properties, context },
    ];
    const events = await decode('batch', { batch });
    expect(events.map(({ payload }) => payload)).toEqual([properties, properties, {}]);
  });

  test('takes the type from the path, and finds nothing in metrics', async () => {
    expect(await decode('group', { userId: 7, traits: { size: 3 } })).toMatchObject([
      { name: 'group', kind: 'other', userId: '7', payload: { size: 3 } },
    ]);
    expect(await decode('m', { series: [] })).toEqual([]);
  });

  test('treats __proto__ as an ordinary key', async () => {
    const [{ payload }] = await decode(
      'track',
      '{"event":"constructor","properties":{"__proto__":1}}',
    );
    expect(Object.entries(payload)).toEqual([['__proto__', 1]]);
  });
});

describe('posthog', () => {
  const properties = { note: '🎁 >>> ???', token: 'mine', $lib: 'posthog-node' };
  const record = { event: 'a', distinct_id: 'u', session_id: 's', properties };
  const json = JSON.stringify(record);

  test.each([
    ['one record', json],
    ['a list', [record]],
    ['a batch', { batch: [record] }],
    ['gzip with no header', gzipSync(json)],
    ['gzip with its header', gzipSync(json), { 'content-encoding': 'gzip' }],
    ['deflate', deflateSync(json), { 'content-encoding': 'deflate' }],
    ['a form', `data=${encodeURIComponent(base64(json))}&compression=base64`],
    ['a form whose pluses are not escaped', `data=${base64(json)}`],
    ['bare base64', base64(json)],
  ])('reads %s', async (_, body, headers) => {
    const request = post('https://us.i.posthog.com/i/v1/analytics/events', body, headers);
    const [event] = await posthog().decode(request);
    expect(event).toMatchObject({ name: 'a', userId: 'u', sessionId: 's' });
    expect(event.payload).toEqual({ note: properties.note, token: 'mine' });
    expect(request.bodyUsed).toBe(false);
  });
});

describe('amplitude', () => {
  test("keeps the SDK's own events and attribution out of the way", async () => {
    const user_properties = {
      $set: { utm_source: 'a' },
      $setOnce: { initial_referrer: 'b', since: 1 },
    };
    const events = [{ event_type: 'session_start' }, { event_type: '$identify', user_properties }];
    const decoded = await amplitude().decode(post('https://api2.amplitude.com/batch', { events }));
    expect(decoded.map(({ kind, payload }) => [kind, payload])).toEqual([
      ['other', {}],
      ['identify', { since: 1 }],
    ]);
  });
});

describe('mixpanel', () => {
  test.each([1772359200.5, 1772359200500])('reads a GET whose time is %d', async (time) => {
    const properties = { time, distinct_id: '$device:d', $device_id: 'd' };
    const data = encodeURIComponent(base64(JSON.stringify({ event: 'a', properties })));
    const request = new Request(`https://api-js.mixpanel.com/track/?ip=1&data=${data}`);
    expect(await mixpanel().decode(request)).toMatchObject([
      { userId: 'd', timestamp: new Date(1772359200500) },
    ]);
  });

  test("keeps the app's reserved traits, and names an update by its operation", async () => {
    const body = [{ $set: { $email: 'a@shop.test', $os: 'Linux' } }, { $unset: ['plan'] }];
    const events = await mixpanel().decode(post('https://api.mixpanel.com/engage', body));
    expect(events.map(({ name, kind, payload }) => [name, kind, payload])).toEqual([
      ['$set', 'identify', { $email: 'a@shop.test' }],
      ['$unset', 'other', {}],
    ]);
    expect(events[1].context.$unset).toEqual(['plan']);
  });
});

describe('snowplow', () => {
  test('names a structured event by its action', async () => {
    const data = [{ e: 'se', se_ca: 'video', se_ac: 'play', se_va: '1.5' }, { e: 'pp' }];
    const url = 'https://shop.test/com.snowplowanalytics.snowplow/tp2';
    const events = await snowplow().decode(post(url, { data }));
    expect(events.map(({ name, kind, payload }) => [name, kind, payload])).toStrictEqual([
      ['play', 'track', { category: 'video', action: 'play', value: 1.5 }],
      ['page_ping', 'other', {}],
    ]);
  });
});

describe("ga4, from the format alone: Google's script is not on npm", () => {
  const hit = 'https://www.google-analytics.com/g/collect?v=2&cid=1.2&sid=99&dt=Home';

  test('reads a hit in the query', async () => {
    const item = 'idmug~nmMug%20~~%20%F0%9F%8E%81~pr9.5~qt2~k0color~v0red';
    const query = `&en=purchase&uid=u&cu=EUR&ep.code=007&epn.value=19&pr1=${item}`;
    const [event] = await ga4().decode(post(hit + query, ''));
    expect(event).toMatchObject({
      name: 'purchase',
      userId: 'u',
      anonymousId: '1.2',
      sessionId: '99',
    });
    expect(event.context).toEqual({ v: '2', dt: 'Home' });
    expect(event.payload).toEqual({
      ...{ currency: 'EUR', code: '007', value: 19 },
      items: [{ item_id: 'mug', item_name: 'Mug ~ 🎁', price: 9.5, quantity: 2, color: 'red' }],
    });
  });

  test('merges each line of the body over the query', async () => {
    const events = await ga4().decode(post(hit, 'en=page_view&dt=Cart\r\nen=like\r\nen=like'));
    expect(events.map(({ name, kind, context }) => [name, kind, context.dt])).toEqual([
      ['page_view', 'page', 'Cart'],
      ['like', 'track', 'Home'],
      ['like', 'track', 'Home'],
    ]);
    expect(new Set(events.map(({ id }) => id)).size).toBe(3);
  });

  test('reads the Measurement Protocol', async () => {
    const events = [{ name: 'refund', params: { session_id: 5, value: 3 } }];
    const body = { client_id: 'c', timestamp_micros: '1772359200500000', events };
    const [event] = await ga4().decode(post('https://www.google-analytics.com/mp/collect', body));
    expect(event).toMatchObject({
      userId: 'c',
      sessionId: '5',
      timestamp: new Date(1772359200500),
    });
    expect(event.payload).toEqual({ value: 3 });
  });
});
