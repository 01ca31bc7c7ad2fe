import { createHash } from 'node:crypto';
import { collect, defineJourney } from '@synode/core';
import { fromSchema } from '@synode/core/from-schema';
import { jsonSchema } from '@synode/files';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { watchWarnings } from './support/files.ts';
import { draw, failingIn, issuesOf } from './support/schemas.ts';

const warnings = watchWarnings();

const ofField = (schema, options) =>
  jsonSchema({ properties: { a: schema }, required: ['a'] }, options);

/** A schema, a value that passes it, one that fails, and that one's issue. */
const KEYWORDS = [
  [{ type: 'integer' }, 1, 1.5, 'a: Invalid input: expected integer, received number'],
  [
    { type: ['string', 'null'] },
    null,
    1,
    'a: Invalid input: expected string or null, received number',
  ],
  [{ type: 'string', nullable: true }, null, 1, 'a: Invalid input: expected string or null'],
  [{ const: 'x' }, 'x', 'y', 'a: Invalid input: expected "x"'],
  [{ const: null }, null, 0, 'a: Invalid input: expected null'],
  [{ enum: ['x', 1] }, 1, '1', 'a: Invalid option: expected one of "x"|1'],
  [{ minimum: 1 }, 1, 0, 'a: Too small: expected number to be >=1'],
  [{ exclusiveMaximum: 1 }, 0, 1, 'a: Too big: expected number to be <1'],
  [{ minimum: 1, exclusiveMinimum: true }, 2, 1, 'a: Too small: expected number to be >1'],
  [{ multipleOf: 0.01 }, 9.99, 9.999, 'a: Invalid number: must be a multiple of 0.01'],
  [{ maxLength: 1 }, '😀', 'ab', 'a: Too big: expected string to have <=1 characters'],
  [{ pattern: '^[A-Z]{2}\\-\\d$' }, 'AB-1', 'AB1', 'a: Invalid string: must match pattern'],
  [{ items: { type: 'string' } }, ['x'], ['x', 1], 'a.1: Invalid input: expected string'],
  [
    { items: [{ type: 'string' }], additionalItems: false },
    ['x'],
    ['x', 1],
    'a.1: Invalid input: no value',
  ],
  [{ prefixItems: [{ type: 'string' }] }, ['x', 1], [1], 'a.0: Invalid input: expected string'],
  [{ minItems: 1 }, [1], [], 'a: Too small: expected array to have >=1 items'],
  [{ uniqueItems: true }, [1, 2], [1, 1], 'a: Invalid array: expected no item twice'],
  [{ contains: { const: 1 } }, [0, 1], [0], 'a: Too small: expected array to have an item'],
  [
    { required: ['b'] },
    { b: null },
    {},
    'a.b: Invalid input: expected a value, received undefined',
  ],
  [
    { properties: { total: true }, additionalProperties: false },
    {},
    { totl: 1 },
    'a.totl: Unrecognized key: "totl". Did you mean "total"?',
  ],
  [
    { allOf: [{ properties: { b: true } }], unevaluatedProperties: false },
    { b: 1 },
    { c: 1 },
    'a.c: Unrecognized key',
  ],
  [
    { patternProperties: { '^n': { type: 'number' } } },
    { n1: 1, m: '' },
    { n1: '' },
    'a.n1: Invalid input: expected number',
  ],
  [{ propertyNames: { pattern: '^[a-z]+$' } }, { b: 1 }, { B: 1 }, 'a.B: Invalid key "B"'],
  [
    { properties: { 'b/c ~%': { type: 'number' } } },
    { 'b/c ~%': 1 },
    { 'b/c ~%': '' },
    'a.b/c ~%: Invalid input',
  ],
  [{ dependencies: { b: ['c'] } }, { c: 1 }, { b: 1 }, 'a.c: Invalid input: expected a value'],
  [
    { dependencies: { b: { required: ['c'] } } },
    { c: 1 },
    { b: 1 },
    'a.c: Invalid input: expected a value',
  ],
  [{ if: { required: ['b'] }, then: { required: ['c'] } }, {}, { b: 1 }, 'a.c: Invalid input'],
  [
    { anyOf: [{ type: 'string' }, { type: 'null' }] },
    null,
    1,
    'a: Invalid input: expected one of 2 alternatives',
  ],
  [
    { oneOf: [{ type: 'number' }, { type: 'integer' }] },
    1.5,
    1,
    'a: Invalid input: expected exactly one of 2',
  ],
  [{ not: { const: '' } }, 'x', '', 'a: Invalid input: must not match'],
  [
    { $id: 'tree', type: 'object', properties: { b: { $ref: '#' } } },
    { b: {} },
    { b: { b: 1 } },
    'a.b.b: Invalid input: expected object',
  ],
  [
    { $ref: '#n', $defs: { n: { $anchor: 'n', type: 'number' } } },
    1,
    '',
    'a: Invalid input: expected number',
  ],
];

describe.each(KEYWORDS)('%j', (document, passing, failing, issue) => {
  const schema = ofField(document);

  test('passes one value and fails another', () => {
    expect(issuesOf(schema, { a: passing })).toEqual([]);
    expect(issuesOf(schema, { a: failing })).toEqual([expect.stringContaining(issue)]);
  });

  test('fromSchema draws values that pass', () => {
    for (let seed = 0; seed < 10; seed++) {
      expect(issuesOf(schema, draw(schema, seed))).toEqual([]);
    }
  });
});

test.each(['__proto__', 'constructor', 'toString'])('%s is an ordinary key', (key) => {
  const parse = (text) => JSON.parse(text.replaceAll('KEY', key));
  const required = jsonSchema({ required: [key] });
  expect([failingIn(required, {}), failingIn(required, parse('{"KEY":1}'))]).toEqual([[key], []]);
  const typed = jsonSchema(parse('{"properties":{"KEY":{"type":"string"}}}'));
  expect([failingIn(typed, {}), failingIn(typed, parse('{"KEY":1}'))]).toEqual([[], [key]]);
  const closed = jsonSchema({ additionalProperties: false });
  expect(failingIn(closed, parse('{"KEY":1}'))).toEqual([key]);
});

test.each([
  [[], {}],
  [{}, []],
  [['a'], { 0: 'a' }],
])('the constant %j is not %j', (constant, a) => {
  expect(failingIn(ofField({ const: constant }), { a })).toEqual(['a']);
  expect(failingIn(ofField({ enum: [constant] }), { a })).toEqual(['a']);
});

test('a payload is judged as the JSON that would be sent', () => {
  expect(issuesOf(ofField({ type: 'string' }), { a: new Date(0) })).toEqual([]);
  expect(failingIn(ofField({ type: 'number' }), { a: NaN })).toEqual(['a']);
  expect(failingIn(ofField({}), { a: undefined })).toEqual(['a']);
  expect(issuesOf(ofField({}), { a: 1n })).toEqual([
    expect.stringContaining('Could not be checked'),
  ]);
});

test.each([
  ['email', 'a@shop.test'],
  ['date-time', '2026-03-25T09:00:00Z'],
  ['uuid', '0198c0de-0000-4000-8000-000000000001'],
  ['uri', 'https://shop.test/'],
])('the format %s is checked only with formats, and always drawn', (format, a) => {
  const [lax, strict] = [{}, { formats: true }].map((options) =>
    ofField({ type: 'string', format }, options),
  );
  expect([
    failingIn(lax, { a: 'x y' }),
    failingIn(strict, { a }),
    failingIn(strict, { a: 'x y' }),
  ]).toEqual([[], [], ['a']]);
  expect(issuesOf(strict, draw(lax))).toEqual([]);
});

test('keywords beside a $ref count from draft 2019-09', () => {
  const document = {
    $defs: { any: {} },
    properties: { a: { $ref: '#/$defs/any', type: 'string' } },
  };
  const draft7 = { $schema: 'http://json-schema.org/draft-07/schema#', ...document };
  expect([document, draft7].map((it) => failingIn(jsonSchema(it), { a: 1 }))).toEqual([['a'], []]);
});

test('a $ref that leads back to itself fails, and does not hang', () => {
  expect(issuesOf(jsonSchema({ $ref: '#' }), {})).toEqual([
    expect.stringContaining('Could not be checked'),
  ]);
});

test.each([
  [{ type: 'text' }, '#/type must be one or more of string'],
  [{ properties: { a: { minimum: '1' } } }, '#/properties/a/minimum must be a number, but is "1"'],
  [{ properties: { a: 'string' } }, '#/properties/a must be a schema'],
  [{ properties: { a: { required: true } } }, '#/properties/a/required must be a list of names'],
  [{ pattern: '(' }, 'no regular expression'],
  [{ $ref: 'https://shop.test/a.json' }, 'Nothing is fetched'],
  [{ $dynamicRef: '#a' }, '$dynamicRef is not supported'],
  ['plan.json', 'for a file, use readPlan'],
  [z.object({}), 'a Zod schema needs no wrapping'],
])('a wrong document is refused at once: %#', (document, cause) => {
  expect(() => jsonSchema(document)).toThrow(cause);
});

test.each([
  [{ requried: ['a'] }, '#/requried is no keyword. Did you mean "required"?'],
  [{ additional_properties: false }, '"additionalProperties"'],
  [{ properties: { a: { min: 0 } } }, '#/properties/a/min is no keyword. Did you mean "minimum"?'],
  [{ total: { type: 'number' } }, 'put it under properties'],
])('%j, which checks nothing, gets a warning', (document, advice) => {
  jsonSchema(document);
  expect(warnings()).toEqual([expect.stringContaining(advice)]);
});

const order = jsonSchema({
  type: 'object',
  properties: {
    id: { type: 'string', format: 'uuid' },
    coupon: { type: ['string', 'null'], pattern: '^[A-Z]{4}$' },
    payment: {
      oneOf: ['card', 'invoice'].map((it) => ({
        properties: { method: { const: it } },
        required: ['method'],
      })),
    },
    items: { type: 'array', minItems: 1, items: { $ref: '#/$defs/item' } },
  },
  required: ['id', 'items'],
  $defs: {
    item: {
      properties: { gift: { type: 'boolean' }, price: { type: 'number', exclusiveMinimum: 0 } },
      required: ['price'],
    },
  },
});
const journey = (payload) => defineJourney({ id: 'orders', steps: [{ event: 'order', payload }] });

test('the same seed draws the same payloads in every release', () => {
  const events = collect(journey(fromSchema(order)), { users: 200, seed: 1, eventSchema: order });
  const json = JSON.stringify(events.map(({ payload }) => payload));
  expect(createHash('sha256').update(json).digest('hex').slice(0, 16)).toMatchInlineSnapshot(
    `"06ef59220d027117"`,
  );
});

test('fromSchema takes overrides, and a run refuses a payload that fails the schema', () => {
  expect(draw(order, 1, { coupon: 'SALE' }).coupon).toBe('SALE');
  expect(() =>
    collect(journey({ id: '', items: [] }), { seed: 1, eventSchema: { order } }),
  ).toThrow(/items.*>=1 items/);
});
