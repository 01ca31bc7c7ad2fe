import { createHash } from 'node:crypto';
import { buildDataset, collect, createRandom, defineJourney, SynodeError } from '@synode/core';
import { fromSchema } from '@synode/core/from-schema';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as mini from 'zod/mini';
import { z as z3 } from 'zod/v3';
import { z as z4 } from 'zod/v4';

const now = new Date('2026-03-01T12:00:00Z');

function draws(schema, count = 100, overrides?) {
  const payload = fromSchema(schema, overrides);
  const random = createRandom(1);
  return Array.from({ length: count }, () => payload({ random, now }));
}

const failures = (schema, values) => values.filter((value) => !schema.safeParse(value).success);

/** Schemas that both versions of Zod can spell. */
function common(z) {
  const tree = z.lazy(() => z.object({ name: z.string(), children: z.array(tree) }));
  const pair = (op) => z.object({ op: z.literal(op), left: sum, right: sum });
  const sum = z.lazy(() => z.union([z.number(), pair('+'), pair('-'), pair('*')]));
  const chain = () => z.object({ next: z.lazy(chain).optional() });
  const formats =
    'email url uuid emoji nanoid cuid cuid2 ulid jwt base64 base64url duration date time';
  return {
    ...Object.fromEntries(formats.split(' ').map((name) => [name, z.string()[name]()])),
    string: z.string(),
    empty: z.string().max(0),
    code: z.string().length(2),
    long: z.string().trim().min(300),
    affixes: z.string().startsWith('/p/').includes('$&').endsWith('.html').max(14),
    shortEmail: z.string().email().max(13),
    longUrl: z.string().url().min(80),
    companyEmail: z.string().email().endsWith('@corp.test'),
    shopUrl: z.string().url().startsWith('https://shop.test/'),
    imageUrl: z.string().url().endsWith('.png'),
    campaignUrl: z.string().url().includes('?utm_source='),
    path: z.string().regex(/^\//).min(2),
    file: z
      .string()
      .url()
      .regex(/\.pdf$/),
    unanchored: z.string().min(8).regex(/[A-Z]/).regex(/[$^]/),
    wholeWord: z.string().regex(/\bsale\b/),
    datetime: z.string().datetime({ offset: true }),
    seconds: z.string().datetime({ precision: 0 }),
    micros: z.string().datetime({ precision: 6 }),
    sku: z.string().regex(/^[A-Z]{3}-\d{4}$/),
    longPattern: z
      .string()
      .regex(/^[a-f\d]+$/g)
      .length(400),
    password: z.string().regex(/^(?=.*\d)(?=.*[A-Z])(?=.*[!@#]).{8,}$/),
    backreference: z.string().regex(/^(?<half>[а-я]{2}|\p{Script=Greek}+)-\k<half>$/u),
    number: z.number(),
    count: z.number().int().positive(),
    safe: z.number().int().safe(),
    negative: z.number().negative(),
    share: z.number().gt(0).lt(1),
    tiny: z.number().gt(0.0001).lt(0.0002),
    vast: z.number().min(-1e308).max(1e308),
    uncapped: z.number().int().max(Number.MAX_VALUE),
    huge: z.number().min(1e30),
    cents: z.number().positive().multipleOf(0.01),
    thousands: z.number().int().multipleOf(1000).multipleOf(3),
    bigint: z.bigint().min(5n).multipleOf(2n),
    boolean: z.boolean(),
    anyDate: z.date(),
    future: z.date().min(new Date('2040-01-01')),
    past: z.date().max(new Date('1960-01-01')),
    constants: z.tuple([z.null(), z.literal('a'), z.nan(), z.undefined(), z.any(), z.unknown()]),
    enum: z.enum(['USD', 'EUR', 'GBP']),
    nativeEnum: z.nativeEnum({ A: 0, B: 1, 0: 'A', 1: 'B' }),
    numericEnum: z.enum(['auto', '1080', '720']),
    aliases: z.nativeEnum({ A: 'a', B: 'a', C: 'c' }),
    wrappers: z.string().min(1).brand('id').readonly().default('x').nullish(),
    catch: z.number().positive().catch(-1),
    required: z.object({ a: z.number(), b: z.number().optional() }).partial().required(),
    defaulted: z.object({ a: z.number().optional().default(1) }).required(),
    undefined: z.object({ a: z.undefined(), b: z.number().or(z.undefined()) }),
    nothing: z.tuple([z.array(z.never()), z.record(z.string(), z.never())]),
    never: z.object({ a: z.never().optional() }).strict(),
    array: z
      .array(z.object({ n: z.number() }))
      .min(4)
      .max(5),
    set: z.set(z.enum(['a', 'b', 'c'])).min(3),
    map: z.map(z.string(), z.number()),
    record: z.record(z.string(), z.boolean()),
    fullRecord: z.record(z.enum(['a', 'b']), z.number()),
    literalKeys: z.record(z.union([z.literal('b'), z.enum(['a', '2'])]), z.number()),
    union: z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('card'), last4: z.string().length(4) }),
      z.object({ kind: z.literal('cash') }),
    ]),
    intersection: z
      .object({ a: z.object({ x: z.number() }), b: z.string() })
      .and(z.object({ a: z.object({ y: z.number() }), b: z.string().email() })),
    transform: z.string().transform((text) => text.length),
    preprocess: z.preprocess(Number, z.number().min(3)),
    coerce: z.coerce.number().min(1),
    pipe: z.string().pipe(z.string().email()),
    nearEnd: z.string().email().pipe(z.string()),
    dateText: z.string().pipe(z.coerce.date()),
    numeric: z.string().pipe(z.coerce.number().int()),
    json: z
      .string()
      .transform((text) => JSON.parse(text))
      .pipe(z.object({ a: z.number() })),
    even: z
      .number()
      .int()
      .refine((n) => n % 2 === 0),
    large: z.number().refine((n) => n > 5000),
    wordy: z.string().refine((text) => text.length > 40),
    parsedDate: z.string().refine((text) => !Number.isNaN(Date.parse(text))),
    parsedUrl: z.string().refine((text) => URL.canParse(text)),
    parsedNumber: z.string().refine((text) => Number(text) > 0),
    shouted: z
      .string()
      .length(3)
      .refine((text) => text === text.toUpperCase()),
    later: z.date().refine((date) => date > now),
    many: z.array(z.boolean()).refine((list) => list.length > 6),
    ordered: z.object({ from: z.date(), to: z.date() }).refine(({ from, to }) => from < to),
    tree,
    sum,
    chain: chain(),
  };
}

const [zod3, zod4] = [common(z3), common(z4)];

const newFormats =
  'guid uuidv7 httpUrl xid ksuid ipv4 ipv6 cidrv4 cidrv6 mac e164 hostname hex creditCard iban ' +
  'currencyCode int32 uint32 float32 int64 uint64 stringbool json';

/** Schemas that only one version can spell. */
const others = {
  ...Object.fromEntries(newFormats.split(' ').map((name) => [name, z4[name]()])),
  'Zod Mini': mini.object({ a: mini.optional(mini.int().check(mini.gte(5))), b: mini.email() }),
  codec: z4.codec(z4.url(), z4.instanceof(URL), { decode: (it) => new URL(it), encode: String }),
  hash: z4.hash('sha256'),
  'own format': z4.stringFormat('code', /^x\d+$/),
  'format options': z4.tuple([
    z4.url({ protocol: /^wss$/, hostname: /^api\.shop\.test$/ }),
    z4.jwt({ alg: 'RS256' }),
    z4.mac({ delimiter: '-' }),
    z4.iso.time({ precision: -1 }),
  ]),
  uppercase: z4.string().uppercase().length(3),
  template: z4.templateLiteral(['w', z4.int().positive(), z4.enum(['px', 'em']).optional()]),
  xor: z4.xor([z4.number().max(50), z4.number().min(40)]),
  partialRecord: z4.partialRecord(z4.enum(['a', 'b']), z4.string()),
  exactOptional: z4.object({ a: z4.string().exactOptional() }),
};

describe('every value passes its schema', () => {
  test.each(Object.keys(zod4))('%s, and is the same in Zod 3 and 4', (name) => {
    const values = draws(zod4[name], 40);
    expect(failures(zod4[name], values)).toEqual([]);
    expect(draws(zod3[name], 40)).toStrictEqual(values);
  });

  const addresses = z3.tuple([z3.string().ip({ version: 'v6' }), z3.string().cidr()]);
  test.each(Object.entries({ ...others, addresses }))('%s', (_, schema) => {
    expect(failures(schema, draws(schema, 40))).toEqual([]);
  });

  test('for random nestings of them', () => {
    const { schema } = fc.letrec((tie) => ({
      schema: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(...Object.values(zod4)),
        tie('schema').map((item) => z4.array(item).max(2)),
        tie('schema').map((inner) => inner.nullish()),
        fc.tuple(tie('schema'), tie('schema')).map((members) => z4.union(members)),
        fc.dictionary(fc.string(), tie('schema'), { maxKeys: 3 }).map((it) => z4.strictObject(it)),
      ),
    }));
    const property = fc.property(schema, (it) => failures(it, draws(it, 3)).length === 0);
    fc.assert(property, { seed: 1, numRuns: 150 });
  });
});

// These values are a promise to users: a seed gives them in every release.
describe('seeded output is pinned', () => {
  test('for one event', () => {
    const schema = z4.object({
      orderId: z4.uuid(),
      email: z4.email(),
      placedAt: z4.iso.datetime(),
      coupon: z4.string().optional(),
      items: z4.array(
        z4.object({ sku: z4.string().regex(/^[A-Z]{3}-\d{4}$/), price: z4.number().positive() }),
      ),
    });
    const steps = [{ event: 'purchase', payload: fromSchema(schema) }];
    const [{ payload }] = collect(defineJourney({ id: 'golden', steps }), { users: 1, seed: 1 });
    expect(payload).toMatchInlineSnapshot(`
      {
        "email": "brook-b28018c3@example.com",
        "items": [
          {
            "price": 39.03,
            "sku": "WXG-7574",
          },
          {
            "price": 56.91,
            "sku": "AJX-4712",
          },
          {
            "price": 99.53,
            "sku": "QKS-6724",
          },
        ],
        "orderId": "40a3d579-3ee5-467e-9c92-85e2431980f9",
        "placedAt": "2025-12-09T16:50:05.800Z",
      }
    `);
  });

  test('for every kind of schema, and for overrides', () => {
    const overrides = { union: { kind: 'card' }, array: { n: ({ random }) => random.next() } };
    const values = draws(z4.object({ ...zod4, ...others }), 10, overrides);
    const text = JSON.stringify(values, (_, value) => {
      if (typeof value === 'bigint') return `${value}n`;
      return value instanceof Map || value instanceof Set ? [...value] : value;
    });
    expect(createHash('sha256').update(text).digest('hex')).toMatchInlineSnapshot(
      `"8d4d20cc3e5ed8a54bcb905724ed41431ac4075405a4bb089da577412b23e911"`,
    );
  });
});

describe('values are usable as they come', () => {
  test('numbers are modest, with two decimals, and reach both limits', () => {
    for (const value of draws(z4.number())) expect(String(value)).toMatch(/^\d{1,3}(\.\d\d?)?$/);
    expect(new Set(draws(z4.int().max(3)))).toEqual(new Set([0, 1, 2, 3]));
  });

  test('optional fields come and go, and a missing one has no key', () => {
    const keys = draws(z4.object({ a: z4.string().optional() }), 1000).flatMap(Object.keys);
    expect(keys.length).toBeGreaterThan(735);
    expect(keys.length).toBeLessThan(865);
  });

  test("times lie in the 30 days up to the event's own", () => {
    const payload = fromSchema(z4.object({ date: z4.date(), text: z4.iso.datetime() }));
    const journey = defineJourney({ id: 'j', steps: [{ event: 'e', payload }] });
    const events = collect(journey, { users: 50, seed: 1, startDate: new Date('1999-01-01') });
    const ages = events.flatMap(({ timestamp, payload }) =>
      [payload.date, new Date(payload.text)].map((date) => (timestamp - date) / 86_400_000),
    );
    expect(Math.min(...ages)).toBeGreaterThanOrEqual(0);
    expect(Math.max(...ages)).toBeLessThanOrEqual(30);
  });

  test('a limit that leaves those days free, such as the wall clock, changes no date', () => {
    const limited = z4.date().min(new Date('1900-01-01')).max(new Date('2026-07-01'));
    expect(draws(limited)).toEqual(draws(z4.date()));
  });

  test('text that a refinement parses as a date is an ISO time, the same in every zone', () => {
    expect(failures(z4.iso.datetime(), draws(zod4.parsedDate, 300))).toEqual([]);
  });

  test.each([z4.string(), z4.email(), z4.url(), z4.string().regex(/^ord_/)])(
    'text is seldom repeated, so it can serve as an id (%#)',
    (schema) => {
      expect(new Set(draws(schema, 5_000)).size).toBeGreaterThan(4_998);
    },
  );

  test('a field with a default is always there, and `partial` makes none rarer', () => {
    const a = z4.number().optional();
    expect(draws(z4.object({ a: a.default(1) })).flatMap(Object.keys)).toHaveLength(100);
    expect(draws(z4.object({ a }).partial())).toEqual(draws(z4.object({ a })));
  });

  test('it makes the rows of a dataset', () => {
    const row = fromSchema(z4.object({ id: z4.int(), ok: z4.boolean() }), { id: (it) => it.index });
    const { rows } = buildDataset({ id: 'rows', count: 3, row }, { seed: 1 });
    expect(rows.map(({ id }) => id)).toEqual([0, 1, 2]);
  });
});

describe.each([
  ['Zod 3', z3],
  ['Zod 4', z4],
])('in %s', (_, z) => {
  const order = z.object({
    total: z.number(),
    currency: z.enum(['USD', 'EUR']),
    note: z.string().optional(),
    buyer: z.object({ email: z.string().email(), age: z.number().int() }).nullable(),
    items: z.array(z.object({ sku: z.string(), price: z.number().int() })),
    payment: common(z).union,
  });

  test('overrides set fields at any depth, and leave the rest drawn', () => {
    const payloads = draws(order, 30, {
      currency: 'EUR',
      note: undefined,
      buyer: { age: 30 },
      items: { sku: ({ random }) => random.pick(['a', 'b']) },
      payment: { kind: 'card' },
    });
    expect(failures(order, payloads)).toEqual([]);
    for (const payload of payloads) {
      expect(Object.keys(payload)).toEqual(['total', 'currency', 'buyer', 'items', 'payment']);
      expect(payload).toMatchObject({
        currency: 'EUR',
        buyer: { age: 30 },
        payment: { kind: 'card' },
      });
    }
    expect(new Set(payloads.flatMap(({ items }) => items.map(({ sku }) => sku))).size).toBe(2);
  });

  test('adding, removing or overriding a field leaves the others as they were', () => {
    const edited = z.object({ coupon: z.string(), ...order.omit({ note: true }).shape });
    const total = ({ random }) => random.next();
    const seeds = Array.from({ length: 20 }, (_, seed) => seed);
    const others = (payload) =>
      seeds
        .map((seed) => payload({ random: createRandom(seed), now }))
        .map(({ currency, buyer, items, payment }) => [currency, buyer, items, payment]);
    const before = others(fromSchema(order));
    expect(others(fromSchema(edited, { total }))).toEqual(before);
    expect(others(fromSchema(order, (context) => ({ total: total(context) })))).toEqual(before);

    const aged = others(fromSchema(order, { buyer: { age: 30 } })).map(([, buyer]) => buyer);
    expect(aged).toMatchObject(before.map(([, buyer]) => ({ ...buyer, age: 30 })));
  });

  test('a function sees the other fields, so it can meet a rule that chance would not', () => {
    const sumOf = (items) => items.reduce((sum, { price }) => sum + price, 0);
    const exact = order.refine(({ total, items }) => total === sumOf(items) + 0.001);
    const total = (_, { items }) => sumOf(items) + 0.001;
    const items = [{ sku: 'a', price: 1 }];
    expect(failures(exact, draws(exact, 20, { total }))).toEqual([]);
    expect(draws(exact, 1, { total, items })[0].total).toBe(1.001);
  });

  test('one function can give all the overrides, and is called once a payload', () => {
    let calls = 0;
    const rare = order.refine(({ currency, note }) => currency === 'EUR' && !note);
    expect(draws(rare, 3, () => ({ total: ++calls })).map(({ total }) => total)).toEqual([1, 2, 3]);
  });

  test('each payload gets its own copy of an override', () => {
    const [first, second] = draws(order, 2, { items: [{ sku: 'a', price: 1 }] });
    first.items[0].price = 2;
    expect(second.items).toEqual([{ sku: 'a', price: 1 }]);
  });

  test('overrides reach into intersections, open objects and records', () => {
    const schema = z.object({
      both: z.object({ a: z.number() }).and(common(z).union),
      open: z.object({}).passthrough(),
      record: z.record(z.string(), z.number()),
    });
    const overrides = { both: { a: 1, kind: 'cash' }, open: { x: 1 }, record: { y: 2 } };
    expect(draws(schema, 5, overrides)).toEqual(Array(5).fill(overrides));
  });

  test('a field may be named like a member of Object', () => {
    const schema = z.object({ constructor: z.literal(1), toString: z.number() });
    expect(draws(schema, 1, { toString: 2 })).toEqual([{ constructor: 1, toString: 2 }]);
  });

  const never = z.string().refine(() => false, 'not a known SKU');
  const endless = z.lazy(() => z.object({ next: endless }));
  test.each([
    [
      z.object({ items: z.array(z.object({ sku: never })) }),
      undefined,
      /cannot make "items\[0\]\.sku": 1000 values failed.*not a known SKU.*fromSchema\(schema, \{ items: \{ sku: … \} \}\)/,
    ],
    [
      z.object({ a: z.number() }).refine(() => false, { path: ['a'] }),
      undefined,
      'fromSchema(schema, { a: … })',
    ],
    [z.object({}).refine(() => false), undefined, 'Override the fields that the rule reads'],
    [z.object({ 'a-b': z.number().min(2).max(1) }), undefined, '{ "a-b": … }'],
    [z.object({ link: z.instanceof(URL) }), undefined, 'cannot make "link"'],
    [z.object({ run: z.promise(z.string()) }), undefined, 'cannot make "run"'],
    [z.object({ at: z.date().min(new Date(9)).max(new Date(1)) }), undefined, 'cannot make "at"'],
    [z.object({ list: endless }), undefined, /cannot make "list.*infinitely recursive/],
    [
      z.object({ a: z.string().refine(async () => true) }),
      undefined,
      '"a" has an async refinement',
    ],
    [order, { totl: 1 }, 'there is no "totl" to override. Did you mean "total"?'],
    [order, { buyer: { x: 1 } }, 'no "buyer.x" to override. The fields are ["email", "age"]'],
    [order, { total: () => '5' }, 'the override "5" fails the schema at "total"'],
    [order, { items: [{ sku: 'a' }] }, 'fails the schema at "items[0].price"'],
    [order, { payment: { last4: '1' } }, 'fails the schema at "payment.last4"'],
    [order, { note: async () => 'a' }, 'returned a promise'],
    [order, () => undefined, 'what the overrides function returns must be an object'],
    [order, [], 'overrides must be an object of fields'],
    [{ order }, undefined, 'must be one schema of Zod'],
  ])('a failure names the field (%#)', (schema, overrides, message) => {
    expect(() => draws(schema, 1, overrides)).toThrow(SynodeError);
    expect(() => draws(schema, 1, overrides)).toThrow(message);
  });

  test('the override that a failure asks for fixes it', () => {
    const sku = z.string().refine((text) => text === 'sku-1');
    const schema = z.object({ items: z.array(z.object({ sku })) });
    expect(failures(schema, draws(schema, 5, { items: { sku: 'sku-1' } }))).toEqual([]);
  });
});

test('a misspelt override is refused before any run, and so is a call with no context', () => {
  const schema = z4.object({ total: z4.number() });
  expect(() => fromSchema(schema, { totl: 1 })).toThrow('Did you mean "total"?');
  expect(() => fromSchema(schema)()).toThrow('the context must be');
});
