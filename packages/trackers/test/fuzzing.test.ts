import { gzipSync } from 'node:zlib';
import { SynodeError } from '@synode/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { defineTracker, ga4, posthog } from '../src/index.ts';
import { post, samples, toRequest } from './support.ts';

const RUNS = { seed: 5, numRuns: 60 };
const MEGABYTE = 1024 * 1024;

const measurements = JSON.stringify({
  client_id: 'c',
  events: [{ name: 'a', params: { b: 'é' } }],
});
const recorded = samples.flatMap(({ tracker, mode, requests }) => {
  const largest = requests.toSorted((a, b) => b.body.length - a.body.length)[0];
  return largest.method === 'POST' ? [{ tracker, mode, request: largest }] : [];
});
const cases = [
  ...recorded,
  {
    tracker: ga4(),
    mode: 'server',
    request: {
      url: 'https://www.google-analytics.com/mp/collect',
      method: 'POST',
      body: Buffer.from(measurements),
    },
  },
].map((one) => ({ ...one, vendor: one.tracker.vendor }));

/** The events, or else an error that says who failed, where and why, in a few lines. */
async function outcomeOf(tracker, request) {
  try {
    return await tracker.decode(request);
  } catch (error) {
    expect(error.message).toMatch(/^The \w+ tracker could not decode (POST|GET) http\S+: \S.{8}/s);
    expect(error.message.length).toBeLessThan(600);
    // Any other cause is a crash in a decoder that happened to be caught.
    expect(error.cause).toBeInstanceOf(SynodeError);
    return error;
  }
}

const wellFormed = expect.objectContaining({
  id: expect.any(String),
  name: expect.stringMatching(/./s),
  userId: expect.any(String),
  payload: expect.any(Object),
  timestamp: expect.toSatisfy((date) => !Number.isNaN(+date)),
});

describe.each(cases)('$vendor, $mode', ({ tracker, request }) => {
  const { body } = request;
  const decode = (bytes, headers = request.headers) =>
    outcomeOf(tracker, toRequest({ ...request, headers, body: bytes }));
  const payloads = (events) => events.map(({ payload }) => payload);

  test('a truncated body is an error, unless only padding went', async () => {
    const whole = await decode(body);
    expect(whole.length).toBeGreaterThan(0);
    const property = fc.asyncProperty(fc.nat(body.length - 1), async (length) => {
      const outcome = await decode(body.subarray(0, length));
      if (Array.isArray(outcome)) expect(payloads(outcome)).toEqual(payloads(whole));
    });
    await fc.assert(property, { ...RUNS, examples: [[0], [1], [body.length - 1]] });
  });

  test('damaged bytes give an error or as many events', async () => {
    const { length } = await decode(body);
    const damage = fc.array(fc.tuple(fc.nat(body.length - 1), fc.nat(255)), { maxLength: 3 });
    const property = fc.asyncProperty(damage, async (changes) => {
      const bytes = Buffer.from(body);
      for (const [index, byte] of changes) bytes[index] = byte;
      const outcome = await decode(bytes);
      if (Array.isArray(outcome)) expect(outcome).toEqual(Array(length).fill(wellFormed));
    });
    await fc.assert(property, RUNS);
  });

  test('noise and wrong encodings are errors', async () => {
    const wrong = [
      decode(Buffer.from(body.toString('latin1'), 'utf16le')),
      decode(Buffer.from(body.toString('hex'))),
      decode(gzipSync(gzipSync(body))),
      decode(Buffer.from('{}'), { 'content-encoding': 'gzip' }),
      decode(Buffer.from('{}'), { 'content-encoding': 'br' }),
      decode(Buffer.from('['.repeat(100_000) + ']'.repeat(100_000)), {}),
    ];
    for (const outcome of await Promise.all(wrong)) expect(outcome).toBeInstanceOf(SynodeError);
    const property = fc.asyncProperty(fc.uint8Array(), async (bytes) => {
      expect(await decode(bytes)).toBeInstanceOf(SynodeError);
    });
    await fc.assert(property, RUNS);
  });

  test('records of any shape give an error or an event each', async () => {
    const keys = fc.constantFrom(
      ...[
        'type',
        'properties',
        'context',
        'traits',
        'timestamp',
        'time',
        'userId',
        'params',
        '$set',
      ],
      ...['event_properties', 'user_properties', 'ue_pr', 'cx', 'dtm', 'se_va', '__proto__'],
    );
    const named = {
      type: 'page',
      event: 'a',
      event_type: '$identify',
      name: 'a',
      e: 'pv',
      $set: {},
    };
    const record = fc.dictionary(keys, fc.jsonValue({ maxDepth: 2 }), { maxKeys: 2 });
    const property = fc.asyncProperty(fc.array(record, { maxLength: 3 }), async (fields) => {
      const list = fields.map((some) => ({ ...named, ...some }));
      const outcome = await decode(JSON.stringify({ batch: list, events: list, data: list }), {});
      if (Array.isArray(outcome)) expect(outcome).toEqual(list.map(() => wellFormed));
    });
    await fc.assert(property, RUNS);
  });
});

test.each([
  [
    ga4(),
    'https://www.google-analytics.com/g/collect?en=a&epn.b=1&ep.c=%C3%A9&pr1=idm~pr2~k0a~v0b',
  ],
  ...samples
    .filter(({ mode }) => mode === 'get')
    .map(({ tracker, requests }) => [tracker, requests.find(({ url }) => /ue_px/.test(url)).url]),
])('a damaged query gives an error or its event', async (tracker, url) => {
  const place = fc.integer({ min: url.indexOf('?') + 1, max: url.length });
  const property = fc.asyncProperty(
    place,
    fc.string({ maxLength: 3 }),
    fc.nat(40),
    async (at, text, cut) => {
      const damaged = url.slice(0, at) + text + url.slice(at + cut);
      fc.pre(tracker.matches(damaged));
      const outcome = await outcomeOf(tracker, new Request(damaged));
      if (Array.isArray(outcome)) expect(outcome).toEqual([wellFormed]);
    },
  );
  await fc.assert(property, { ...RUNS, numRuns: 300 });
});

describe('a body over 50 MB', () => {
  const url = 'https://us.i.posthog.com/e/';
  const own = defineTracker({ vendor: 'own', matches: '/e', decode: (request) => request.json() });

  test.each([posthog(), own])('is refused when it unpacks to 5 GB', async (tracker) => {
    const bomb = Buffer.concat(Array(5000).fill(gzipSync(Buffer.alloc(MEGABYTE))));
    await expect(tracker.decode(post(url, bomb))).rejects.toThrow(
      'the body is over 50 MB unpacked',
    );
  });

  test('is refused when it never ends', async () => {
    const body = new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array(MEGABYTE)) });
    const request = new Request(url, { method: 'POST', body, duplex: 'half' });
    await expect(posthog().decode(request)).rejects.toThrow('the body is over 50 MB unpacked');
  });

  test('starts one byte after 50 MB', async () => {
    const body = '{"event":"a"}'.padEnd(50 * MEGABYTE);
    expect(await posthog().decode(post(url, body))).toHaveLength(1);
    await expect(posthog().decode(post(url, `${body} `))).rejects.toThrow('over 50 MB');
  });
});
