// Rows that are no vendor's: which column is which, and what becomes of a bad row.
import { describe, expect, test } from 'vitest';
import {
  fileOf,
  jsonLines,
  read,
  refusal,
  streamed,
  table,
  watchWarnings,
} from './support/files.ts';

const warnings = watchWarnings();

const TS = 1774429200;
const timestamp = new Date(TS * 1000);
const names = (events) => events.map(({ name }) => name);

describe('columns', () => {
  test.each([
    [
      'a shop',
      `event_time,event_type,brand,user_id,user_session\n${TS},cart,acme,u1,s1`,
      { name: 'cart', userId: 'u1', sessionId: 's1', payload: { brand: 'acme' } },
    ],
    [
      'a process log',
      `case:startdate,case:concept:name,concept:name,time:timestamp\n2020-01-01,NA,Triage,${TS}`,
      { name: 'Triage', userId: 'NA', sessionId: '', payload: { 'case:startdate': '2020-01-01' } },
    ],
    [
      'a log of Disco',
      `Case ID,Activity,Complete Timestamp\n1,8,${TS}`,
      { name: '8', userId: '1', sessionId: '', payload: {} },
    ],
    [
      'pages',
      `{"registration":1500000000000,"page":"Home","userId":"","sessionId":8,"ts":${TS}000}`,
      { name: 'Home', userId: '', sessionId: '8', payload: { registration: 15e11 } },
    ],
    [
      'sessions and no users',
      `session_id,event,ts\ns1,view,${TS}`,
      { name: 'view', userId: 's1', sessionId: 's1', payload: {} },
    ],
    [
      'no users or sessions',
      `event,ts,name,type\nview,${TS},Kettle,new`,
      { name: 'view', userId: '', sessionId: '', payload: { name: 'Kettle', type: 'new' } },
    ],
    [
      'a visitor who has not logged in',
      `event,user_id,anonymous_id,ts\nview,,a1,${TS}`,
      { name: 'view', userId: 'a1', anonymousId: 'a1', sessionId: '', payload: {} },
    ],
    [
      'a column for the payload',
      `event,ts,ip,properties\nview,${TS},::1,"{""n"":1}"`,
      { name: 'view', userId: '', sessionId: '', payload: { n: 1 }, context: { ip: '::1' } },
    ],
    [
      'unnamed and repeated columns',
      `,event,ts,n,n\n0,view,${TS},1,2`,
      { name: 'view', userId: '', sessionId: '', payload: { column_1: 0, n: 1, n_2: 2 } },
    ],
  ])('%s', async (_, text, expected) => {
    expect(await read(text)).toStrictEqual([{ id: expect.any(String), timestamp, ...expected }]);
  });

  test("a session's line passes its id on to the events in it", async () => {
    const events = [
      { aid: 5, ts: TS, type: 'clicks' },
      { aid: 6, ts: TS, type: 'carts' },
    ];
    expect(
      await read(
        jsonLines([
          { session: 0, events },
          { session: 1, events: [] },
        ]),
      ),
    ).toMatchObject([
      { name: 'clicks', userId: '0', payload: { aid: 5 } },
      { name: 'carts', userId: '0', payload: { aid: 6 } },
    ]);
  });

  test.each(['items', 'events', 'data'])(
    "an event's own list of %s is its payload's",
    async (key) => {
      const list = [{ name: 'Kettle', time: TS }];
      const events = await read({ event: 'buy', ts: TS, [key]: list });
      expect(events).toMatchObject([{ name: 'buy', payload: { [key]: list } }]);
    },
  );

  test('a name that is in no known column, or in one of two, is asked for', async () => {
    expect(await refusal(read(`sessionId;itemId;eventdate\n1;2;2026-03-25`))).toBe(
      `readEvents: export: No column is known to hold the event's name. It has "sessionId, itemId, eventdate". Say which it is, as in fields: { name: 'column' }, or give every row one: fields: { name: () => 'view' }.`,
    );
    expect(await refusal(read(`name,type,ts\nKettle,view,${TS}`))).toContain(
      'any of ["name", "type"]',
    );
  });
});

describe('files of other tools', () => {
  test.each([
    ['a plain table', {}],
    ["Segment's messages", { type: 'track', messageId: 'm1', 'context.ip': '::1' }],
    ["PostHog's events", { distinct_id: 'u1', 'properties.$browser': 'Firefox' }],
  ])('flattened properties are the payload: %s', async (_, columns) => {
    const flat = { 'properties.total': 5, 'properties.address.zip': '10115' };
    const [event] = await read(
      table([{ event: 'buy', userId: 'u1', timestamp: TS, ...flat, ...columns }]),
    );
    expect(event.payload).toEqual({ total: 5, address: { zip: '10115' } });
  });

  test("mongoexport's ids and dates", async () => {
    const record = { _id: { $oid: '65f1' }, event: 'buy', userId: { $numberLong: '7' } };
    for (const $date of [timestamp, { $numberLong: `${+timestamp}` }]) {
      expect(await read({ ...record, createdAt: { $date } })).toMatchObject([
        { id: '65f1', userId: '7', timestamp },
      ]);
    }
  });

  test('a time that is a duration stays in the payload', async () => {
    const events = await read(table([{ event: 'pause', time: 45000, created_at: TS }]));
    expect(events).toMatchObject([{ timestamp, payload: { time: 45000 } }]);
  });

  test("a person's name in Segment's identifies is no event's name", async () => {
    const text = table([{ received_at: TS, timestamp: TS, anonymous_id: 'a1', name: 'Kim' }]);
    expect(await refusal(read(text))).toContain("No column is known to hold the event's name");
  });

  test("Python's dict in a cell is named as the cause", async () => {
    expect(await refusal(read(table([{ event: 'a', ts: TS, props: "{'n': 1}" }])))).toContain(
      'json.dumps',
    );
  });
});

describe('a warning names', () => {
  test.each([
    ['account_id', { account_id: 'a' }],
    ['properties.user_id', { properties: { order_id: 1, user_id: 'a' } }],
  ])('%s, which may be the user', async (path, fields) => {
    const record = { event: 'view', ts: TS, ...fields };
    expect(await read(record)).toMatchObject([{ userId: '' }]);
    expect(warnings()).toEqual([expect.stringContaining(`If "${path}" is the user`)]);
    expect(await read(record, { fields: { userId: path } })).toMatchObject([{ userId: 'a' }]);
  });

  test.each(['null', 'None', '#N/A', '1.23457E+15'])('the user %s', async (userId) => {
    expect(await read(table([{ event: 'view', ts: TS, userId }]))).toMatchObject([{ userId }]);
    expect(warnings()).toEqual([expect.stringContaining('may stand for several users')]);
  });
});

describe('fields', () => {
  test('names columns in any spelling, and takes them out of the payload', async () => {
    const text = `Bericht\n\nKunden-Nr.;Was;Wann;Preis\n42;Kauf;25.03.2026 09:00;9,99\n`;
    const [event] = await read(text, {
      fields: { userId: 'kunden nr', name: 'Was', timestamp: 'WANN' },
    });
    expect(event).toMatchObject({ userId: '42', name: 'Kauf', timestamp });
    expect(event.payload).toEqual({ Preis: 9.99 });
  });

  test('takes paths and functions', async () => {
    const fields = {
      userId: 'actor.id',
      payload: 'body.data',
      name: (row) => row.verb.toLowerCase(),
    };
    const events = await read(
      { verb: 'BUY', actor: { id: 7 }, body: { data: { n: 1 } }, ts: TS },
      { fields },
    );
    expect(events).toMatchObject([{ name: 'buy', userId: '7', payload: { n: 1 }, timestamp }]);
  });

  test('names a column that is not there, and a function that throws', async () => {
    const text = `event,customer,ts\nview,c1,${TS}`;
    expect(await refusal(read(text, { fields: { userId: 'custmer' } }))).toContain(
      'fields.userId is "custmer", but no row has that. Did you mean "customer"?',
    );
    expect(await refusal(read(text, { fields: { name: (row) => row.a.b } }))).toContain(
      'line 2: fields.name threw',
    );
  });
});

test('events are sorted by time, ties keep their order, and a stream keeps all of it', async () => {
  const text = `event,ts\n${[2, 1, 2, 1, 1].map((at, index) => `${'abcde'[index]},${TS + at}`).join('\n')}`;
  expect(names(await read(text)).join('')).toBe('bdeac');
  expect(names(await streamed(fileOf(text))).join('')).toBe('abcde');
});

test('a missing id comes from the place, and a repeated one is kept', async () => {
  const text = `id,event,ts\n${['a', 'a', '', ''].map((id) => `${id},view,${TS}`).join('\n')}`;
  const ids = (await read(text)).map(({ id }) => id);
  expect(ids).toEqual(['a', 'a', expect.stringMatching(/-0+3$/), expect.stringMatching(/-0+4$/)]);
  expect((await streamed(fileOf(text))).map(({ id }) => id)).toEqual(ids);
});

describe('a bad row', () => {
  const inTable = (row) => `event,ts,note\na,${TS},"two\r\nlines"\n${row}\nb,${TS},x\n`;
  const good = (event) => JSON.stringify({ event, ts: TS });
  const inLines = (line) => `${good('a')}\n\n\n${line}\n${good('b')}\n`;

  test.each([
    ['too few cells', inTable('c,1'), '["c", "1"] has 2 cells, but the table has 3 columns.'],
    ['too many cells', inTable(`c,${TS},x,y`), 'has 4 cells'],
    ['no name', inTable(`,${TS},x`), 'It has no event name.'],
    ['a bad time', inTable('c,soon,x'), '"soon" is not a time.'],
    ['an open quote', inTable(`c,${TS},"x`), 'a quote that is not closed'],
    ['a quote that is not doubled', inTable(`c,${TS},"5" disk"`), 'not doubled'],
    ['a cut line', inLines('{"event":"c","ts'), 'is not JSON'],
    ['no object', inLines('42'), '42 is not an object.'],
    ['an object as a name', inLines('{"event":{"id":1}}'), 'as fields.name'],
    ['a bad item', `[\n${good('a')},\n\n{"event":c},\n${good('b')}]`, 'is not JSON'],
    [
      'a cut array',
      `[\n${good('a')},\n${good('b')},\n{"event"`,
      'ends before its JSON is complete',
    ],
  ])('with %s fails with its line, or is skipped with a count', async (_, text, cause) => {
    const message = await refusal(read(text));
    expect(message).toMatch(/^readEvents: export, line 4: .* pass badRows: 'skip'/);
    expect(message).toContain(cause);
    expect(names(await read(text, { badRows: 'skip' }))).toEqual(['a', 'b']);
    expect(warnings()).toEqual([expect.stringContaining('skipped 1 bad row. export, line 4:')]);
  });

  test('whose quote stays open for longer than a row may be is skipped too', async () => {
    const text = `event,ts,note\nc,${TS},"x\n${`a,${TS},${'x'.repeat(10_000)}\n`.repeat(2200)}`;
    expect(await read(text, { badRows: 'skip' })).toHaveLength(2200);
    expect(warnings()).toEqual([expect.stringContaining('1 bad row. export, line 2:')]);
  });

  test('may be the first', async () => {
    const text = `ent":"cut"}\n${good('a')}\n`;
    expect(await refusal(read(text))).toContain('line 1');
    expect(names(await read(text, { badRows: 'skip' }))).toEqual(['a']);
    expect(warnings()).toHaveLength(1);
  });

  test('has the right line after many chunks, and all of them make one warning', async () => {
    const text = `event,ts,note\r\n${`a,${TS},"x\r\ny"\r\n`.repeat(20_000)}b\r\nc\r\n`;
    expect(await read(text, { badRows: 'skip' })).toHaveLength(20_000);
    expect(warnings()).toEqual([
      expect.stringContaining('2 bad rows. The first: export, line 40,002:'),
    ]);
  });
});
