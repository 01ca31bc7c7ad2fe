import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  collect,
  defineEventSchema,
  generate,
  InMemoryAdapter,
  stream,
  SynodeValidationError,
} from '@synode/core';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { drain, journeyOf, names, thrownBy } from './support/helpers.ts';

afterEach(() => vi.restoreAllMocks());

/** Every odd user's purchase has a string for a total. */
const journey = journeyOf([
  { event: 'view' },
  { event: 'purchase', payload: ({ userIndex }) => ({ total: userIndex % 2 ? '5' : 5 }) },
]);
const purchase = defineEventSchema({ total: z.number() });
const schema = { purchase };
const silenceWarnings = () => vi.spyOn(console, 'warn').mockImplementation(() => {});

async function run(eventSchema, options = {}) {
  const adapter = new InMemoryAdapter();
  const summary = await generate(journey, { seed: 1, users: 4, eventSchema, adapter, ...options });
  return { ...summary, written: adapter.events };
}

test('defineEventSchema is z.object', () => {
  expect(purchase).toBeInstanceOf(z.ZodObject);
  expect(purchase.parse({ total: 1, extra: true })).toEqual({ total: 1 });
  expect(() => defineEventSchema(purchase)).toThrow('needs no wrapping');
});

test('strict, the default, stops at the first invalid event, before the adapter', async () => {
  const adapter = new InMemoryAdapter();
  const error = await run({ schema }, { adapter }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(SynodeValidationError);
  expect(error.event).toMatchObject({ name: 'purchase', payload: { total: '5' } });
  expect(error.issues).toEqual([
    { path: ['total'], message: expect.any(String), code: 'invalid_type' },
  ]);
  expect(error.message).toMatchInlineSnapshot(`
    "Event "purchase" of user 4b53fcb4-1f05-433e-846c-b171af84464c (seed 1) failed its schema:
      total: Invalid input: expected number, received string (got "5")
    Fix the payload or the schema, or set mode to 'warn' or 'skip' to go on."
  `);
  expect(names(adapter.events)).toEqual(['view', 'purchase', 'view']);
});

test('warn keeps the events, and prints one summary', async () => {
  const warn = silenceWarnings();
  const { written, validation } = await run({ schema, mode: 'warn' });
  expect(written).toHaveLength(8);
  expect(validation).toMatchObject({ eventsValidated: 4, eventsValid: 2, eventsInvalid: 2 });
  expect(warn.mock.calls).toMatchInlineSnapshot(`
    [
      [
        "Synode: 2 of 4 events failed validation (seed 1). The first failures:
      purchase, total: Invalid input: expected number, received string",
      ],
    ]
  `);
});

test('warn says nothing when all is well, and speaks when a stream is left early', async () => {
  const warn = silenceWarnings();
  const eventSchema = { schema, mode: 'warn' };
  await run(eventSchema, { users: 1 });
  expect(warn).not.toHaveBeenCalled();
  for await (const { payload } of stream(journey, { users: 9, eventSchema }))
    if (payload.total === '5') break;
  expect(warn).toHaveBeenCalledOnce();
});

test('skip drops invalid events silently, and keeps the first 50 errors', async () => {
  const warn = silenceWarnings();
  const { events, written, validation } = await run({ schema, mode: 'skip' }, { users: 200 });
  expect([events, written.length, validation.eventsInvalid]).toEqual([300, 300, 100]);
  expect(validation.validationErrors).toHaveLength(50);
  expect(warn).not.toHaveBeenCalled();
});

test('collect and stream validate as generate does', async () => {
  const options = { users: 4, eventSchema: { schema, mode: 'skip' } };
  expect(collect(journey, options)).toHaveLength(6);
  expect(await drain(stream(journey, { ...options, maxEvents: 5 }))).toHaveLength(5);
  await expect(drain(stream(journey, { users: 4, eventSchema: { schema } }))).rejects.toThrow(
    SynodeValidationError,
  );
});

test('a single schema applies to every event', async () => {
  await expect(run({ schema: purchase })).rejects.toMatchObject({ event: { name: 'view' } });
});

test('a payload is never rewritten', async () => {
  const rewriting = z.object({
    total: z.coerce.number().default(0),
    added: z.string().default('x'),
  });
  expect((await run({ schema: rewriting })).written).toEqual(
    collect(journey, { seed: 1, users: 4 }),
  );
});

test("unknownEvents: 'fail' fails a name that is missing from the map", async () => {
  await expect(run({ schema: { viev: purchase }, unknownEvents: 'fail' })).rejects.toMatchObject({
    issues: [
      {
        path: [],
        code: 'unknown_event',
        message: 'No schema is named "view". Did you mean "viev"?',
      },
    ],
  });
});

test.each(['constructor', 'parse', 'safeParse', '__proto__', '~standard', 'schema'])(
  'an event named %s is ordinary',
  (name) => {
    const odd = journeyOf([{ event: name }]);
    expect(collect(odd, { eventSchema: { schema } })).toHaveLength(1);
    expect(() => collect(odd, { eventSchema: { schema: { [name]: purchase } } })).toThrow(
      SynodeValidationError,
    );
  },
);

test('Zod 3 and other Standard Schemas work', async () => {
  const other = {
    '~standard': {
      version: 1,
      validate: () => ({ issues: [{ message: 'No', path: [{ key: 'a' }, 0] }] }),
    },
  };
  await expect(run({ schema: other })).rejects.toMatchObject({
    issues: [{ path: ['a', 0], message: 'No', code: 'custom' }],
  });
  await expect(
    run({ schema: { purchase: z3.object({ total: z3.number() }) } }),
  ).rejects.toMatchObject({
    issues: [
      { path: ['total'], message: 'Expected number, received string', code: 'invalid_type' },
    ],
  });
});

test('an async schema works in generate and stream, and collect says why it cannot', async () => {
  const eventSchema = { schema: z.any().refine(async ({ total }) => total !== '5'), mode: 'skip' };
  expect((await run(eventSchema)).written).toHaveLength(6);
  expect(
    await drain(stream(journey, { users: 4, eventSchema, faults: { duplicate: 1 } })),
  ).toHaveLength(12);
  expect(() => collect(journey, { eventSchema })).toThrow(
    /is async.*generate, stream, check and a collector/,
  );
});

test('a schema that throws is reported with the event and its cause', async () => {
  const throwing = z.any().refine(() => JSON.parse('{'));
  await expect(run({ schema: throwing })).rejects.toMatchObject({
    message: expect.stringMatching(/^Event "view" of user .* \(seed 1\) could not be checked/),
    cause: expect.any(SyntaxError),
  });
});

describe.each([
  ['Zod 4', z],
  ['Zod 3', z3],
])('in %s, a union', (_, zod) => {
  const card = zod.object({ kind: zod.literal('card'), last4: zod.string(), year: zod.number() });
  const cash = zod.object({ kind: zod.literal('cash') });
  const messageFor = (payment) =>
    thrownBy(() =>
      collect(journeyOf([{ event: 'pay', payload: { payments: [payment] } }]), {
        eventSchema: {
          schema: zod.object({ payments: zod.array(zod.union([zod.string(), cash, card])) }),
        },
      }),
    ).message;

  test('is explained by its nearest alternative', () => {
    const message = messageFor({ kind: 'card', last4: 4242, year: '26' });
    expect(message).toMatch(
      /payments\[0\]\.last4: .*string.* \(got 4242\)\n {2}payments\[0\]\.year: /,
    );
    expect(message).not.toContain('cash');
  });

  test('names each alternative when none is near', () => {
    expect(messageFor(7)).toMatch(/payments\[0\]: .*string.*; or .*object.* \(got 7\)/);
  });
});

describe('telemetry', () => {
  function temporaryPath() {
    const folder = mkdtempSync(join(tmpdir(), 'synode-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    return join(folder, 'new', 'telemetry.json');
  }
  const read = (path) => JSON.parse(readFileSync(path, 'utf8'));

  test('has the seed, the counts, the duration and the validation block', async () => {
    const telemetryPath = temporaryPath();
    await run({ schema, mode: 'skip' }, { users: 2, debug: true, telemetryPath });
    expect(read(telemetryPath)).toEqual({
      seed: 1,
      startDate: '2026-01-01T00:00:00.000Z',
      endDate: '2026-01-02T00:00:00.000Z',
      users: 2,
      events: 3,
      eventsByName: { view: 2, purchase: 1 },
      durationMs: expect.any(Number),
      validation: {
        eventsValidated: 2,
        eventsValid: 1,
        eventsInvalid: 1,
        validationErrors: [
          {
            eventName: 'purchase',
            path: 'total',
            message: expect.stringMatching(/expected number/i),
          },
        ],
      },
    });
  });

  test('is written only with debug, and also after a failure', async () => {
    const telemetryPath = temporaryPath();
    await run(undefined, { telemetryPath });
    expect(existsSync(telemetryPath)).toBe(false);
    await expect(run({ schema }, { debug: true, telemetryPath })).rejects.toThrow(
      SynodeValidationError,
    );
    expect(read(telemetryPath).validation.eventsInvalid).toBe(1);
  });

  test("an unwritable path is an error, unless it would hide the run's own", async () => {
    const options = { debug: true, telemetryPath: join(import.meta.filename, 'telemetry.json') };
    await expect(run(undefined, options)).rejects.toThrow(
      /Could not write telemetry.*Set telemetryPath/,
    );
    await expect(run({ schema }, options)).rejects.toThrow(SynodeValidationError);
  });
});
