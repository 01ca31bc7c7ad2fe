import { gzipSync } from 'node:zlib';
import * as trackers from '@synode/trackers';
import { describe, expect, test } from 'vitest';
import { SNOWPLOW_COLUMNS } from '../src/rows/snowplow-columns.ts';
import { zip } from './support/archives.ts';
import { csv, jsonLines, read, refusal, table, watchWarnings } from './support/files.ts';

const warnings = watchWarnings();

const ISO = '2026-03-25T09:00:00.000Z';
const [timestamp, MS] = [new Date(ISO), Date.parse(ISO)];
const OTHER_TIME = '2026-03-26 12:00:00.000000';
const payload = { total: 9.99, sku: '0042' };
const url = 'https://shop.test/cart';

async function only(content, options) {
  const events = await read(content, options);
  expect(events).toHaveLength(1);
  return events[0];
}

/** Like `toMatchObject`, but the payload may have nothing more. */
function expectEvent(event, expected) {
  expect(event).toMatchObject({ timestamp, ...expected });
  expect(event.payload).toEqual(expected.payload ?? payload);
}

async function tracked(vendor, endpoint, body) {
  const request = new Request(endpoint, { method: 'POST', body: JSON.stringify(body) });
  return trackers[vendor]().decode(request);
}

describe('Segment and RudderStack', () => {
  const context = { page: { url, path: '/cart' }, library: { name: 'analytics.js' } };
  const shared = { anonymousId: 'a1', timestamp: ISO, context };
  const messages = [
    { type: 'page', messageId: 'm1', properties: { url, path: '/cart', step: 1 }, ...shared },
    { type: 'identify', messageId: 'm2', userId: 'u1', traits: { plan: 'pro' }, ...shared },
    { type: 'track', messageId: 'm3', userId: 'u1', event: 'Buy', properties: payload, ...shared },
  ];

  test('messages and batches give the events that the tracker does', async () => {
    const batch = { batch: messages, sentAt: ISO, context: { ip: '::1' } };
    const endpoint = 'https://api.segment.io/v1/batch';
    expect(await read(batch)).toEqual(await tracked('segment', endpoint, batch));
    const events = await read(jsonLines(messages));
    expect(events).toEqual(await tracked('segment', endpoint, { batch: messages }));
    expect(await read(table(messages))).toEqual(events);
    expect(events.map((it) => [it.name, it.userId, it.payload])).toEqual([
      ['page', 'a1', { step: 1 }],
      ['identify', 'u1', { plan: 'pro' }],
      ['Buy', 'u1', payload],
    ]);
  });

  test("RudderStack's have a session, and may have only an original time", async () => {
    const message = {
      ...messages[2],
      timestamp: undefined,
      originalTimestamp: ISO,
      rudderId: 'r1',
    };
    const event = await only({ ...message, context: { sessionId: 1774429200000 } });
    expectEvent(event, { vendor: 'rudderstack', sessionId: '1774429200000' });
  });

  const row = { id: 'm1', anonymous_id: 'a1', received_at: OTHER_TIME, timestamp: ISO };

  test("a warehouse's table of an event has the name that the app sent", async () => {
    const columns = { event: 'order_completed', event_text: 'Order Completed', ...payload };
    const flat = { context_page_url: url, context_user_agent: 'curl', uuid_ts: OTHER_TIME };
    const text = table([{ ...row, ...columns, ...flat }]);
    for (const content of [text, text.replace(/^.*/, (header) => header.toUpperCase())]) {
      expectEvent(await only(content), {
        ...{ id: 'm1', name: 'Order Completed', userId: 'a1', page: { url } },
        context: { userAgent: 'curl' },
      });
    }
  });

  test('its table of pages', async () => {
    const event = await only(table([{ ...row, url, title: '404', context_ip: '::1', step: 1 }]));
    expectEvent(event, {
      name: 'page',
      kind: 'page',
      page: { url, title: '404' },
      payload: { step: 1 },
    });
  });
});

describe('Amplitude', () => {
  const row = {
    ...{ $insert_id: 'i1', uuid: 'x1', amplitude_id: 111, user_id: null, device_id: 'd1' },
    ...{ event_type: 'Buy', session_id: MS, event_time: '2026-03-25 09:00:00.000000' },
    ...{ client_event_time: OTHER_TIME, server_upload_time: OTHER_TIME },
    event_properties: { ...payload, '[Amplitude] Page Title': 'Cart' },
    user_properties: { plan: 'pro' },
  };
  const expected = {
    ...{ vendor: 'amplitude', id: 'i1', name: 'Buy', userId: 'd1', sessionId: String(MS) },
    context: {
      amplitude_id: '111',
      user_properties: { plan: 'pro' },
      '[Amplitude] Page Title': 'Cart',
    },
  };

  test('the export is a zip of a gzip file for each hour', async () => {
    const later = {
      ...row,
      user_id: 'u1',
      session_id: -1,
      event_time: '2026-03-25 10:00:00.123999',
    };
    const [first, second] = await read(
      zip({
        '1001/1001_2026-03-25_10#0.json.gz': gzipSync(jsonLines([later])),
        '1001/1001_2026-03-25_9#0.json.gz': gzipSync(jsonLines([row])),
      }),
    );
    expectEvent(first, { ...expected, context: { ...expected.context, amplitude_id: 111 } });
    expectEvent(second, {
      userId: 'u1',
      sessionId: '',
      timestamp: new Date('2026-03-25T10:00:00.123Z'),
    });
  });

  test("a warehouse's table", async () => {
    expectEvent(
      await only(table([{ ...row, user_id: '', _fivetran_synced: OTHER_TIME }])),
      expected,
    );
    expectEvent(await only(table([{ ...row, session_id: -1 }])), { sessionId: '' });
  });

  test("the payload is the tracker's", async () => {
    const [sent] = await tracked('amplitude', 'https://api2.amplitude.com/2/httpapi', {
      events: [row],
    });
    expect((await only(row)).payload).toEqual(sent.payload);
  });
});

describe('Mixpanel', () => {
  const defaults = {
    time: MS / 1000,
    distinct_id: 'u1',
    $insert_id: 'i1',
    $current_url: url,
    mp_lib: 'web',
  };
  const record = {
    event: 'Buy',
    properties: { ...defaults, mp_processing_time_ms: MS + 9, ...payload },
  };
  const expected = { vendor: 'mixpanel', id: 'i1', name: 'Buy', userId: 'u1', page: { url } };

  test("the export gives the tracker's event", async () => {
    const event = await only(jsonLines([record]));
    expectEvent(event, expected);
    expect([event]).toEqual(await tracked('mixpanel', 'https://api.mixpanel.com/track', [record]));
  });

  test("a warehouse's table", async () => {
    const row = {
      name: 'Buy',
      time: '2026-03-25 09:00:00',
      distinct_id: 'u1',
      insert_id: 'i1',
      current_url: url,
    };
    const event = await only(
      table([{ ...row, mp_processing_time_ms: MS, city: 'Bonn', properties: payload }]),
    );
    expectEvent(event, { ...expected, context: { city: 'Bonn' } });
  });
});

describe('PostHog', () => {
  const properties = {
    ...payload,
    $lib: 'web',
    token: 't',
    $session_id: 's1',
    $current_url: url,
    time: 5,
  };
  const record = { uuid: 'e1', event: 'buy', distinct_id: 'u1', timestamp: ISO, properties };
  const expected = {
    vendor: 'posthog',
    id: 'e1',
    userId: 'u1',
    sessionId: 's1',
    payload: { ...payload, time: 5 },
  };

  test("a batch export gives the tracker's event, as JSON and as a table", async () => {
    const sent = await tracked('posthog', 'https://us.i.posthog.com/batch/', [record]);
    for (const content of [jsonLines([record]), table([record])]) {
      expectEvent(await only(content), expected);
      expect(await read(content)).toEqual(sent);
    }
  });

  test('a page of the API, which has the newest first', async () => {
    const { uuid: id, ...result } = record;
    const results = [
      { ...result, id: 'e2', timestamp: OTHER_TIME },
      { ...result, id, person: { name: 'x' } },
    ];
    const [first, second] = await read({ next: null, results });
    expectEvent(first, expected);
    expect(second.id).toBe('e2');
  });
});

describe('GA4', () => {
  const user_pseudo_id = '31733645.3711323316';
  const param = (key, value) => ({ key, value: { string_value: null, int_value: null, ...value } });
  const row = {
    ...{
      event_date: '20260326',
      event_timestamp: `${MS}999`,
      event_name: 'purchase',
      user_pseudo_id,
      user_id: null,
    },
    event_params: [
      param('ga_session_id', { int_value: '77' }),
      param('page_location', { string_value: url }),
      param('coupon', { string_value: '10' }),
      param('seats', { int_value: '3' }),
      param('empty', {}),
    ],
    ecommerce: { transaction_id: 't1', purchase_revenue: 9.99, tax_value: null },
    items: [{ item_id: '0042', item_brand: '(not set)', quantity: '2', price: 5, price_in_usd: 6 }],
  };
  const expected = {
    vendor: 'ga4',
    name: 'purchase',
    userId: user_pseudo_id,
    sessionId: '77',
    page: { url },
  };
  const order = { transaction_id: 't1', value: 9.99, seats: 3 };

  test("BigQuery's rows have the parameters that the app passed", async () => {
    for (const content of [jsonLines([row]), table([{ ...row, user_id: '' }])]) {
      expectEvent(await only(content), {
        ...expected,
        payload: { ...order, coupon: '10', items: [{ item_id: '0042', quantity: 2, price: 5 }] },
      });
    }
  });

  test("Fivetran's table", async () => {
    const flat = {
      ...{
        name: 'purchase',
        timestamp: '2026-03-25 09:00:00 UTC',
        user_pseudo_id,
        device_category: 'mobile',
      },
      ...{ param_ga_session_id: 77, param_page_location: url, param_seats: 3, param_coupon: '' },
      ...{ ecommerce_transaction_id: 't1', ecommerce_purchase_revenue: 9.99 },
    };
    expectEvent(await only(table([flat])), {
      ...expected,
      payload: order,
      context: { device_category: 'mobile' },
    });
  });

  test('parameters that are no list are a bad row', async () => {
    expect(await refusal(read({ ...row, event_params: 5 }))).toContain(
      'event_params must be a list',
    );
  });
});

describe('Snowplow', () => {
  const wrapped = (name, data) => ({ schema: `iglu:com.shop/${name}/jsonschema/1-0-0`, data });
  const row = {
    ...{
      event_id: 'e1',
      collector_tstamp: OTHER_TIME,
      derived_tstamp: '2026-03-25 09:00:00.000',
      page_url: url,
    },
    ...{ user_id: 'u1', domain_userid: 'd1', domain_sessionid: 's1' },
  };
  const custom = { ...row, event: 'unstruct', event_name: 'buy' };
  const expected = {
    vendor: 'snowplow',
    id: 'e1',
    name: 'buy',
    userId: 'd1',
    sessionId: 's1',
    page: { url },
  };

  test('the TSV has no header, and may start with a broken line', async () => {
    // By position, so that a wrong list of columns fails.
    const line = Object.assign(Array(131).fill(''), {
      ...{ 3: OTHER_TIME, 5: 'unstruct', 6: 'e1', 12: 'u1', 15: 'd1', 29: url, 30: '"Cart" page' },
      ...{ 123: 's1', 124: row.derived_tstamp, 126: 'buy' },
      52: JSON.stringify(wrapped('contexts', [wrapped('shopper', { tier: 1 })])),
      58: JSON.stringify(wrapped('unstruct_event', wrapped('buy', payload))),
    }).join('\t');
    expect(SNOWPLOW_COLUMNS).toHaveLength(131);
    const entities = [wrapped('shopper', { tier: 1 })];
    expectEvent(await only(`${line}\n`), {
      ...expected,
      page: { title: '"Cart" page' },
      context: { entities },
    });
    expect(await refusal(read(`web\tcut\n${line}\n`))).toContain('line 1');
    expectEvent(await only(`web\tcut\n${line}\n`, { badRows: 'skip' }), expected);
    expect(warnings()).toHaveLength(1);
  });

  test("a loader's JSON or table has a column for each schema", async () => {
    const columns = {
      unstruct_event_com_shop_other_1: null,
      unstruct_event_com_shop_buy_1: payload,
    };
    expectEvent(await only({ ...custom, ...columns }), expected);
    expectEvent(
      await only(table([{ ...custom, ...columns, unstruct_event_com_shop_other_1: 'NULL' }])),
      expected,
    );
  });

  test('a structured event is named by its action, as the tracker names it', async () => {
    const fields = {
      event: 'struct',
      event_name: 'event',
      se_category: 'cart',
      se_action: 'add',
      se_value: 2,
    };
    const [sent] = await tracked(
      'snowplow',
      'https://shop.test/com.snowplowanalytics.snowplow/tp2',
      {
        data: [{ e: 'se', se_ca: 'cart', se_ac: 'add', se_va: '2' }],
      },
    );
    expectEvent(await only(table([{ ...row, ...fields }])), {
      name: sent.name,
      payload: sent.payload,
    });
    expect(sent.name).toBe('add');
  });

  test('a row that the tracker refuses is a bad row', async () => {
    expect(await refusal(read({ ...custom, unstruct_event: { data: 5 } }))).toMatch(
      /line 1: .*badRows/,
    );
  });

  test('a page view', async () => {
    expectEvent(await only({ ...row, event: 'page_view' }), {
      name: 'page_view',
      kind: 'page',
      payload: {},
    });
  });
});

test("fields overrides one field of a vendor's export", async () => {
  const header = ['event_type', 'event_time', 'amplitude_id', 'user_id', 'event_properties'];
  const event = await only(csv([header, ['Buy', ISO, '0111', 'u1', payload]]), {
    fields: { userId: 'amplitude_id' },
  });
  expectEvent(event, { vendor: 'amplitude', userId: '0111' });
});
