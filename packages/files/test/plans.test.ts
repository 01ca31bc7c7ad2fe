import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { readPlan } from '@synode/files';
import iconv from 'iconv-lite';
import { dump } from 'js-yaml';
import { describe, expect, test } from 'vitest';
import { workbook, zip } from './support/archives.ts';
import { csv, fileOf, folderOf, refusal, watchWarnings } from './support/files.ts';
import { draw, failingIn } from './support/schemas.ts';

const warnings = watchWarnings();

const planOf = (content, options) => readPlan(fileOf(content), options);
const planIn = (files) => readPlan(folderOf(files));

const buy = {
  type: 'object',
  properties: { total: { type: 'number', minimum: 0 }, currency: { enum: ['EUR', 'USD'] } },
  required: ['total'],
};
/** Segment and Avo give every property an `id`, and the same one twice. */
const withIds = {
  ...buy,
  properties: {
    total: { id: '/p', ...buy.properties.total },
    currency: { id: '/p', ...buy.properties.currency },
    anything: { type: ['any'] },
  },
};
const envelope = (properties, more) => ({
  $schema: 'http://json-schema.org/draft-07/schema#',
  ...{
    type: 'object',
    properties: { context: {}, traits: {}, properties },
    required: ['properties'],
  },
  ...more,
});
const traits = { properties: { traits: { required: ['email'] } } };
const segment = {
  rules: [
    { key: 'buy', type: 'TRACK', version: 1, jsonSchema: envelope(withIds) },
    { key: '', type: 'IDENTIFY', jsonSchema: traits },
  ],
};
const iglu = (version, schema, vendor = 'com.shop') => ({
  $schema:
    'http://iglucentral.com/schemas/com.snowplowanalytics.self-desc/schema/jsonschema/1-0-0#',
  self: { vendor, name: 'buy', format: 'jsonschema', version },
  ...schema,
});
const outdated = { type: 'object', required: ['old'] };

const rudderFiles = (version, specs) =>
  Object.fromEntries(
    Object.entries(specs).map(([kind, spec]) => [`${kind}.yaml`, dump({ version, kind, spec })]),
  );
const events = [
  { id: 'e', name: 'buy', event_type: 'track' },
  { id: 'i', event_type: 'identify' },
];

const AMPLITUDE_HEADER = [
  ...['Action', 'Object Type', 'Object Name', 'Event Schema Status', 'Property Group Names'],
  ...['Event Property Name', 'Property Value Type', 'Property Required', 'Enum Values'],
  ...['Property Schema Status', 'Number Property Value Min', 'Property Is Array'],
];
const amplitudeRow = (cells) => AMPLITUDE_HEADER.map((_, index) => cells[index] ?? '');
const amplitude = [
  AMPLITUDE_HEADER,
  ...[
    { 1: 'Event', 2: 'buy', 3: 'LIVE', 4: 'Money' },
    { 5: 'total', 6: 'number', 7: 'TRUE', 9: 'LIVE', 10: '0' },
    { 5: 'old', 6: 'string', 7: 'TRUE', 9: 'DELETED' },
    { 5: 'tags', 6: 'string', 11: 'TRUE' },
    ...['DELETED', 'UNEXPECTED', 'BLOCKED'].map((status) => ({ 1: 'Event', 2: status, 3: status })),
    { 5: 'other', 6: 'any', 7: 'TRUE' },
    { 1: 'Property Group', 2: 'Money' },
    { 5: 'currency', 6: 'enum', 8: 'EUR, USD' },
  ].map(amplitudeRow),
];

/** Each is the same plan: a file's content, or a folder's files. */
const FILES = {
  "Segment's API": { data: segment },
  Typewriter: {
    rules: [{ key: 'buy', type: 'TRACK', jsonSchema: { ...withIds, eventMetadata: {} } }],
  },
  "Segment's legacy plan": {
    display_name: 'Shop',
    rules: {
      identify: traits,
      events: [
        { name: 'buy', version: 10, rules: envelope(withIds) },
        { name: 'buy', version: 9, rules: envelope(outdated) },
      ],
    },
  },
  RudderTyper: {
    rules: {
      events: [
        { name: 'buy', eventType: 'track', rules: envelope(buy) },
        { name: '', eventType: 'identify', rules: traits },
      ],
    },
  },
  "RudderStack's API, with $defs in the envelope": {
    events: [
      {
        name: 'buy',
        eventType: 'track',
        identitySection: 'properties',
        rules: envelope({ $ref: '#/$defs/buy' }, { $defs: { buy } }),
      },
    ],
  },
  Avo: { events: [{ name: 'buy', rules: envelope(withIds, { required: ['nameMapping'] }) }] },
  'an Iglu schema': iglu('1-0-0', buy),
  'a schema with a title': { title: 'buy', ...buy },
  'a map of schemas in YAML, with an alias': `$defs:\n  shared: &buy ${JSON.stringify(buy)}\nbuy:\n  <<: *buy\n`,
  'a map with a version': { version: 1, buy },
  'a map under events': { title: 'Shop', type: 'object', events: { buy } },
  'a schema with a name': { name: 'buy', ...buy },
  "a schema of Segment's whole message": { title: 'buy', ...envelope(buy) },
  "Amplitude's CSV": csv(amplitude),
  "Amplitude's CSV, from a spreadsheet": `\ufeffsep=;\r\n${csv(amplitude, ';', '\r\n')}`,
  "Amplitude's CSV as a workbook": workbook({ Events: amplitude }),
  'UTF-16': iconv.encode(JSON.stringify(segment), 'utf-16le', { addBOM: true }),
  gzip: gzipSync(JSON.stringify(segment)),
  'a zip of schemas': zip({ 'schemas/buy.json': JSON.stringify(buy) }),
};
const FOLDERS = {
  'an Iglu repository': {
    'schemas/com.shop/buy/jsonschema/1-0-9': iglu('1-0-9', outdated),
    'schemas/com.shop/buy/jsonschema/1-0-10': iglu('1-0-10', buy),
  },
  'a folder for each event': {
    'buy/v1.yaml': dump(outdated),
    'buy/v2.yaml': dump(buy),
    'notes.txt': '{',
  },
  'a folder for each version': { 'v1/buy.json': outdated, 'v2/buy.json': buy },
  'a latest version': { 'buy/1.0.0.json': outdated, 'buy/latest.json': buy },
  'versions in the names': { 'buy.v9.json': outdated, 'buy.v10.json': buy },
  'a $ref to another file': {
    'events/buy.schema.json': {
      ...buy,
      properties: { ...buy.properties, total: { $ref: '../shared.yml#/$defs/money' } },
    },
    'shared.yml': dump({ $defs: { money: buy.properties.total } }),
  },
  "RudderStack's YAML, version 0.1": rudderFiles('rudder/v0.1', {
    events: { events },
    properties: {
      properties: [
        { id: 't', name: 'total', type: 'number, integer', propConfig: { minimum: 0 } },
        { id: 'c', name: 'currency', type: '#/custom-types/shop/code' },
      ],
    },
    'custom-types': { types: [{ id: 'code', type: 'string', config: { enum: ['EUR', 'USD'] } }] },
    tp: {
      rules: [
        {
          event: { $ref: '#/events/shop/e' },
          properties: [
            { $ref: '#/properties/shop/t', required: true },
            { $ref: '#/properties/shop/c' },
          ],
        },
        { event: { $ref: '#/events/shop/i' } },
      ],
    },
  }),
  "RudderStack's YAML, version 1": rudderFiles('rudder/v1', {
    events: { events },
    properties: {
      properties: [
        { id: 't', name: 'total', types: ['number'], config: { minimum: 0 } },
        { id: 'c', name: 'currency', type: 'string', config: { enum: ['EUR', 'USD'] } },
      ],
    },
    'tracking-plan': {
      rules: [
        {
          event: '#event:e',
          properties: [{ property: '#property:t', required: true }, { property: '#property:c' }],
        },
      ],
    },
  }),
};

test.each([
  ...Object.entries(FILES).map(([name, content]) => [name, () => planOf(content)]),
  ...Object.entries(FOLDERS).map(([name, files]) => [name, () => planIn(files)]),
])('%s', async (_, read) => {
  const plan = await read();
  expect(Object.keys(plan)).toEqual(['buy']);
  expect(failingIn(plan.buy, { total: 5, currency: 'EUR' })).toEqual([]);
  expect(failingIn(plan.buy, { total: -1, currency: 'YEN' }).sort()).toEqual(['currency', 'total']);
  expect(failingIn(plan.buy, { total: '5' })).toEqual(['total']);
  expect(failingIn(plan.buy, {})).toEqual(['total']);
  expect(draw(plan.buy).total).toBeGreaterThanOrEqual(0);
});

describe("Segment's rules", () => {
  const track = (key, schema) => ({ key, type: 'TRACK', jsonSchema: envelope(schema) });

  test('the common one counts for every event, also for one that allows nothing else', async () => {
    const common = {
      type: 'COMMON',
      jsonSchema: envelope({ properties: { app: { type: 'string' } }, required: ['app'] }),
    };
    const plan = await planOf({
      rules: [common, track('buy', { ...buy, additionalProperties: false }), track('open')],
    });
    expect(failingIn(plan.buy, { total: 1, app: 'web' })).toEqual([]);
    expect(failingIn(plan.buy, { total: 1, extra: 1 }).sort()).toEqual(['app', 'extra']);
    expect(failingIn(plan.open, { app: 1 })).toEqual(['app']);
  });

  test('a name such as __proto__ is ordinary', async () => {
    const plan = await planOf({
      rules: ['__proto__', 'constructor'].map((name) => track(name, buy)),
    });
    expect(Object.entries(plan).map(([name, schema]) => [name, failingIn(schema, {})])).toEqual([
      ['__proto__', ['total']],
      ['constructor', ['total']],
    ]);
  });

  test('formats are checked only if asked for', async () => {
    const plan = { rules: [track('join', { properties: { email: { format: 'email' } } })] };
    expect(failingIn((await planOf(plan)).join, { email: 'x' })).toEqual([]);
    expect(failingIn((await planOf(plan, { formats: true })).join, { email: 'x' })).toEqual([
      'email',
    ]);
  });
});

test("RudderStack's YAML has unplanned properties, nested ones and variants", async () => {
  const use = (id, required = true) => ({ property: `#property:${id}`, required });
  const types = { method: 'string', card: 'string', iban: 'string', sku: 'string' };
  const files = (more) =>
    rudderFiles('rudder/v1', {
      events: { events },
      properties: {
        properties: [
          ...Object.entries(types).map(([id, type]) => ({ id, name: id, type })),
          { id: 'items', name: 'items', type: 'array', item_type: 'object' },
        ],
      },
      'tracking-plan': {
        rules: [
          {
            event: '#event:e',
            properties: [use('method'), { ...use('items', false), properties: [use('sku')] }],
            variants: [
              {
                discriminator: '#property:method',
                cases: [{ match: ['card'], properties: [use('card')] }],
                default: { properties: [use('iban')] },
              },
            ],
            ...more,
          },
        ],
      },
    });
  const [closed, open] = [
    await planIn(files()),
    await planIn(files({ additional_properties: true })),
  ];
  const valid = { method: 'card', card: 'visa', items: [{ sku: 'a' }] };
  expect(failingIn(closed.buy, valid)).toEqual([]);
  expect(failingIn(closed.buy, { ...valid, items: [{}] })).toEqual(['items.0.sku']);
  expect(failingIn(closed.buy, { method: 'card' })).toEqual(['card']);
  expect(failingIn(closed.buy, { method: 'bank' })).toEqual(['iban']);
  expect(failingIn(closed.buy, { ...valid, extra: 1 })).toEqual(['extra']);
  expect(failingIn(open.buy, { ...valid, extra: 1 })).toEqual([]);
});

test("Amplitude's arrays are checked, and its unplanned properties are allowed", async () => {
  const plan = await planOf(csv(amplitude));
  expect(failingIn(plan.buy, { total: 1, tags: ['a', 2], extra: 1 })).toEqual(['tags.1']);
});

test("a file's name gives the same event, however its accents are stored", async () => {
  expect(Object.keys(await planIn({ 'cafe\u0301.json': buy }))).toEqual(['caf\u00e9']);
});

test('YAML may have a name with no schema, and a bare null among types', async () => {
  const plan = await planOf('ping:\nbuy:\n  properties:\n    coupon: { type: [string, null] }\n');
  expect([failingIn(plan.ping, { a: 1 }), failingIn(plan.buy, { coupon: null })]).toEqual([[], []]);
  expect(failingIn(plan.buy, { coupon: 1 })).toEqual(['coupon']);
});

test('a file in a folder that holds no schema is named in a warning', async () => {
  expect(Object.keys(await planIn({ 'buy.json': buy, 'package.json': { name: 'plan' } }))).toEqual([
    'buy',
  ]);
  expect(warnings()).toEqual([expect.stringMatching(/no schema in 1 file. package.json/)]);
});

const { 'tracking-plan.yaml': onlyPlan } = FOLDERS["RudderStack's YAML, version 1"];

test.each([
  ['no plan', { a: { hello: 1 } }, 'a', 'It has no planned event.'],
  ['an export', { a: 'event,ts\nview,1774429200\n' }, 'a', 'It has no planned event.'],
  ['broken JSON', { a: '{\n"rules": [],\n}' }, 'a', 'a, line 3: It is not valid JSON'],
  ['broken YAML', { a: 'type: object\nrequired: [a\n' }, 'a', 'It is not valid YAML'],
  [
    'a wrong keyword',
    { 'buy.json': { ...buy, required: 'total' } },
    '',
    'buy.json, event "buy": #/required must be a list of names',
  ],
  ['a $ref to a host', { 'buy.json': { $ref: 'https://shop.test/buy' } }, '', 'Nothing is fetched'],
  [
    'a $ref out of the folder',
    { 'in/buy.json': { $ref: '../a.json' }, 'a.json': buy },
    'in',
    'which is not there',
  ],
  [
    'two schemas of one version',
    { 'a/buy.json': buy, 'b/buy.json': outdated },
    '',
    'two schemas of the same version',
  ],
  [
    'one name from two vendors',
    { a: iglu('1-0-0', buy), b: iglu('2-0-0', buy, 'com.other') },
    '',
    "Read one vendor's folder",
  ],
  ["a part of RudderStack's files", { onlyPlan }, 'onlyPlan', 'in none of its events files'],
  [
    'an unknown type in a CSV',
    { a: csv(amplitude).replace('number', 'numbr') },
    'a',
    'a, line 3: Its Property Value Type is "numbr"',
  ],
])('%s is refused', async (_, files, path, cause) => {
  expect(await refusal(readPlan(join(folderOf(files), path)))).toContain(cause);
});
