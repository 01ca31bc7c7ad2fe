import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { SynodeError } from '@synode/core';
import { jsonSchema, readDataset, readEvents, readPlan } from '@synode/files';
import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { workbookFiles, zip } from './support/archives.ts';
import { csv, fileOf, fixture, inChunks, jsonLines, read, table } from './support/files.ts';

const settings = (numRuns) => ({ seed: 1, numRuns, timeout: 10_000 });

beforeEach(() => {
  const spy = vi.spyOn(console, 'warn').mockImplementation(() => {});
  return () => spy.mockRestore();
});
afterEach(() => expect(Object.keys(Object.prototype)).toEqual([]));

/** A result, or the message of a `SynodeError` that names the file. Any other error is thrown. */
const outcome = (promise) =>
  promise.catch((error) => {
    if (error instanceof SynodeError && /^read\w+: .*(the stream|export)/s.test(error.message))
      return error.message;
    throw error;
  });

async function expectEventsOrRefusal(bytes, options) {
  const events = await outcome(readEvents(inChunks(bytes, Infinity), options));
  if (typeof events === 'string') return;
  for (const { id, name, userId, sessionId, timestamp, payload } of events) {
    expect([id, name, userId, sessionId].filter((it) => typeof it !== 'string')).toEqual([]);
    expect(+timestamp).not.toBeNaN();
    expect(payload).not.toBeUndefined();
  }
}

const PIECES = [
  ...[
    '"',
    '""',
    ',',
    ';',
    '\t',
    '\n',
    '\r',
    '\r\n',
    '{',
    '}',
    '[',
    ']',
    ':',
    '\\',
    ' ',
    '\0',
    '\xff',
    '\xc3',
  ],
  ...[
    'null',
    '-',
    '1e999',
    '99999999999999999999',
    '"__proto__"',
    '__proto__',
    '"batch":[',
    'sep=',
    '<',
    '&a ',
    '*a ',
  ],
];

/** One of the contents, with a few bytes inserted, removed or replaced. */
function damaged(contents) {
  const piece = fc.oneof(
    fc.constantFrom('', ...PIECES),
    fc.string({ unit: 'binary-ascii', maxLength: 2 }),
  );
  const edit = fc.tuple(fc.noBias(fc.nat()), fc.constantFrom(0, 0, 1, 1, 5, 50), piece);
  return fc
    .tuple(fc.constantFrom(...contents), fc.array(edit, { maxLength: 4 }))
    .map(([content, edits]) => {
      let text = Buffer.from(content).toString('latin1');
      for (const [place, removed, added] of edits) {
        const at = place % (text.length + 1);
        text = text.slice(0, at) + added + text.slice(at + removed);
      }
      return Buffer.from(text, 'latin1');
    });
}

const time = '2026-03-25 09:00:00';
const properties = { time: 1774429200, total: 9.99, $set: { a: 1 } };
/** A record of each shape. */
const RECORDS = [
  { id: 'e1', name: 'a', userId: 'u', sessionId: 's', timestamp: time, payload: properties },
  { event: 'a', user_id: 'u', date: '25.03.2026', time: '9:00', price: '1,5' },
  { session: 1, events: [{ type: 'a', ts: 1774429200 }] },
  { batch: [{ type: 'page', userId: 'u', timestamp: time, properties }], context: {} },
  {
    type: 'identify',
    event: 'a',
    userId: 'u',
    timestamp: time,
    traits: {},
    context: { library: {} },
  },
  {
    event: 'a',
    event_text: 'A',
    received_at: time,
    context_page_url: '/',
    context_page: 1,
    url: '/',
  },
  {
    event_type: '$identify',
    event_time: time,
    amplitude_id: 1,
    event_properties: {},
    user_properties: properties,
    library: 'a',
  },
  { event: 'a', properties },
  { name: 'a', time, distinct_id: 'u', mp_processing_time_ms: 1, properties },
  { event: '$identify', distinct_id: 'u', timestamp: time, properties },
  {
    event_name: 'a',
    event_timestamp: time,
    user_pseudo_id: 'u',
    event_params: [{ key: 'k', value: { int_value: '1' } }],
    items: [{ item_params: [] }],
    ecommerce: {},
  },
  { name: 'a', timestamp: time, user_pseudo_id: 'u', param_page_location: '/' },
  {
    event: 'unstruct',
    collector_tstamp: time,
    domain_userid: 'u',
    event_vendor: 'a',
    event_name: 'b',
    event_format: 'c',
    event_version: '1',
  },
  {
    event: 'unstruct',
    collector_tstamp: time,
    domain_userid: 'u',
    unstruct_event: { data: { schema: 'iglu:a/b/c/1', data: {} } },
    contexts: { data: [{}] },
  },
  { event: 'struct', collector_tstamp: time, domain_userid: 'u', se_action: 'a', se_value: 1 },
];
const TEXTS = RECORDS.flatMap((it) => [
  jsonLines([it, it]),
  JSON.stringify([it, it], null, 1),
  table([it, it]),
]);
const options = fc.constantFrom(
  {},
  { badRows: 'skip' },
  { badRows: 'skip', timeZone: 'Europe/Paris' },
);

/** The value with one of its values, at any depth, replaced. */
function withOddValue(values) {
  const odd = fc.oneof(
    fc.jsonValue({ maxDepth: 1 }),
    fc.constantFrom(
      '',
      '{}',
      '[1]',
      '#',
      [null],
      [[]],
      { toString: 1 },
      [{ toString: 1 }],
      1e300,
      -1,
      8.64e15,
    ),
  );
  return fc
    .tuple(fc.constantFrom(...values), fc.noBias(fc.nat()), odd)
    .map(([value, place, replacement]) => {
      let count = 0;
      JSON.stringify(value, (_, item) => (count++, item));
      let left = (place % (count - 1)) + 1;
      return JSON.parse(JSON.stringify(value, (_, item) => (left-- === 0 ? replacement : item)));
    });
}

test('any bytes give events or a SynodeError', async () => {
  const pieces = fc.array(fc.constantFrom('event', 'ts', '"event"', '1774429200', ...PIECES), {
    size: 'medium',
  });
  const bytes = fc.oneof(
    fc.uint8Array(),
    pieces.map((it) => Buffer.from(it.join(''), 'latin1')),
    damaged(TEXTS),
  );
  await fc.assert(fc.asyncProperty(bytes, options, expectEventsOrRefusal), settings(900));
});

test('so does any value in any place of a record', async () => {
  const bytes = fc
    .tuple(withOddValue(RECORDS), fc.constantFrom(jsonLines, table))
    .map(([it, write]) => write([it]));
  await fc.assert(fc.asyncProperty(bytes, options, expectEventsOrRefusal), settings(600));
});

test('so does a damaged archive, workbook or Parquet file', async () => {
  const saved = readdirSync(fixture()).filter(
    (name) => /\.(parquet|xlsx)$/.test(name) && !name.startsWith('row-'),
  );
  const parts = workbookFiles({
    Log: [
      ['event', 'ts', 'n'],
      ['a', { serial: 46106.375 }, true],
    ],
  });
  const bytes = fc.oneof(
    damaged([gzipSync(TEXTS[0]), zip({ a: TEXTS[0] }), zip({ a: TEXTS[0] }, 0)]),
    damaged(saved.map((name) => readFileSync(fixture(name)))),
    ...Object.entries(parts).map(([path, xml]) =>
      damaged([xml]).map((it) => zip({ ...parts, [path]: it })),
    ),
  );
  await fc.assert(fc.asyncProperty(bytes, options, expectEventsOrRefusal), settings(300));
});

test('the result does not depend on where the chunks end', async () => {
  const ascii = damaged(TEXTS).map((bytes) => bytes.map((byte) => byte & 127));
  await fc.assert(
    fc.asyncProperty(ascii, fc.integer({ min: 5, max: 90 }), async (bytes, size) => {
      const readIn = (length) => outcome(readEvents(inChunks(bytes, length), { badRows: 'skip' }));
      expect(await readIn(size)).toEqual(await readIn(Infinity));
    }),
    settings(200),
  );
});

const schema = {
  title: 'a',
  properties: {
    a: { $ref: '#/$defs/b' },
    c: { items: [{ enum: [1] }], pattern: '^a', type: ['array'] },
  },
  ...{
    required: ['a'],
    dependencies: { a: ['c'] },
    anyOf: [{ minimum: 1 }],
    $defs: { b: { $id: 'b' } },
  },
};
const rudder = (kind, spec) => ({ version: 'rudder/v1', kind, spec });
const use = { property: '#property:p', required: true };
const PLANS = [
  [schema],
  [
    {
      rules: [
        { key: 'a', type: 'TRACK', version: 1, jsonSchema: { properties: { properties: schema } } },
        { type: 'COMMON', jsonSchema: { properties: { properties: { required: ['z'] } } } },
      ],
    },
  ],
  [{ self: { vendor: 'v', name: 'a', version: '1-0-0' }, ...schema }],
  [
    rudder('events', { events: [{ id: 'e', name: 'a' }] }),
    rudder('properties', {
      properties: [
        { id: 'p', name: 'p', type: '#custom-type:t', item_types: ['string'], config: {} },
      ],
    }),
    rudder('custom-types', { types: [{ id: 't', type: 'object', properties: [use] }] }),
    rudder('tp', {
      rules: [
        {
          event: '#event:e',
          properties: [{ ...use, properties: [use] }],
          variants: [
            {
              discriminator: '#property:p',
              cases: [{ match: [1], properties: [use] }],
              default: [use],
            },
          ],
        },
      ],
    }),
  ],
];

test('any plan gives schemas or a SynodeError, and any dataset rows', async () => {
  const write = (documents) => documents.map((it) => `--- ${JSON.stringify(it)}\n`).join('');
  const amplitude = csv([
    ['Action', 'Object Type', 'Object Name', 'Event Property Name', 'Property Regex'],
    ['', 'Event', 'a', 'b', '^a'],
  ]);
  const content = fc.oneof(
    withOddValue(PLANS).map(write),
    damaged([...PLANS.map(write), JSON.stringify(schema), amplitude, ...TEXTS.slice(0, 9)]),
  );
  await fc.assert(
    fc.asyncProperty(content, fc.jsonValue({ maxDepth: 2 }), async (bytes, payload) => {
      const path = fileOf(bytes);
      await outcome(readDataset(path));
      const plan = await outcome(readPlan(path));
      for (const one of typeof plan === 'string' ? [] : Object.values(plan)) {
        const { issues, value } = one['~standard'].validate(payload);
        expect(issues ? issues.length > 0 : value === payload).toBe(true);
      }
    }),
    settings(300),
  );
  expect(() => jsonSchema(schema)).not.toThrow();
});

test.each(['__proto__', 'constructor', 'toString'])('%s is an ordinary key', async (key) => {
  const odd = { [key]: { admin: true } };
  const head = { event: 'a', timestamp: time };
  for (const record of [
    { ...head, ...odd },
    { ...head, properties: odd },
    { ...head, type: 'track', userId: 'u', properties: odd },
    { ...head, distinct_id: 'u', properties: odd },
    { ...head, received_at: time, context_ip: '::1', ...odd },
    { name: 'a', timestamp: time, user_pseudo_id: 'u', [`param_${key}`]: { admin: true } },
  ]) {
    for (const content of [jsonLines([record]), table([record])]) {
      const [{ payload }] = await read(content);
      expect(Object.entries(payload)).toEqual([[key, { admin: true }]]);
      expect(Object.getPrototypeOf(payload)).toBe(Object.prototype);
    }
  }
});
