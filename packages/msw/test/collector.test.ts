import { gzipSync } from 'node:zlib';
import { HttpAdapter } from '@synode/adapter-http';
import { collect, generate, SynodeError } from '@synode/core';
import { createCollector } from '@synode/msw';
import { segment } from '@synode/trackers';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { useServer, visit } from './support.ts';

const url = 'http://localhost/ingest';
const collector = createCollector({ url });
const server = useServer(...collector.handlers);
afterEach(collector.reset);

const events = collect(visit, { users: 2, seed: 1 });
const lines = events.map((event) => JSON.stringify(event));
const post = (body, init?) =>
  fetch(url, { method: 'POST', body: Array.isArray(body) ? JSON.stringify(body) : body, ...init });

function use(options) {
  const own = createCollector({ url, ...options });
  server.use(...own.handlers);
  return own;
}

describe('reading', () => {
  test('a run arrives through a real HttpAdapter as it was generated', async () => {
    const adapter = collector.adapter({ batchSize: 40, headers: { 'X-Key': 'k' } });
    expect(adapter).toBeInstanceOf(HttpAdapter);
    await generate(visit, { users: 50, seed: 1, adapter });

    expect(collector.events).toStrictEqual(collect(visit, { users: 50, seed: 1 }));
    expect(collector.requests.map((request) => request.events.length)).toEqual([40, 40, 20]);
    expect(collector.requests[0]).toMatchObject({
      method: 'POST',
      url,
      headers: { 'x-key': 'k' },
      status: 200,
    });
  });

  test.each([
    ['a bare array', JSON.stringify(events, null, 2), events],
    ['one event', lines[0], [events[0]]],
    ['NDJSON', `${lines.join('\r\n')}\n\n`, events],
    ['gzip with no header', gzipSync(lines.join('\n')), events],
    ['an empty batch', '{"events":[]}', []],
  ])('%s', async (_, body, expected) => {
    expect(await (await post(body)).json()).toEqual({ accepted: expected.length, rejected: 0 });
    expect(collector.events).toStrictEqual(expected);
  });

  test('gzip by PUT', async () => {
    const adapter = collector.adapter({ gzip: true, method: 'PUT' });
    await generate(visit, { users: 2, seed: 1, adapter });
    expect(collector.events).toEqual(events);
  });

  test('an event needs only a name, and keeps fields of its own', async () => {
    await post([{ name: 'a', userId: 7, timestamp: 5, app: 'web' }, { name: 'a' }]);
    expect(collector.events).toMatchObject([
      { userId: '7', sessionId: '', timestamp: new Date(5), payload: {}, app: 'web' },
      { userId: '', timestamp: expect.any(Date) },
    ]);
  });

  test('a repeated id counts once', async () => {
    await post([events[0], events[0]]);
    await post(events);
    expect(collector.events).toEqual(events);
    expect(collector.duplicates).toEqual([events[0], events[0]]);
  });

  test.each([
    ['', 'the body is empty'],
    ['{"events":[', 'the body is not JSON'],
    [`${lines[0]}\n{`, 'line 2 is not JSON'],
    [gzipSync(lines[0]).subarray(0, 30), 'not whole, valid gzip'],
    ['{"events":5}', 'event 0 must be an object, but got 5'],
    [[events[0], { event: 'a' }], 'the name of event 1 must be a non-empty string'],
    [[{ name: 'a', timestamp: 'noon' }], 'the timestamp of event 0 must be a Date, an ISO string'],
    [[{ name: 'a', payload: [] }], 'the payload of event 0 must be an object'],
  ])('an unreadable body is a 400 that says why (%#)', async (body, reason) => {
    const response = await post(body);
    expect(response.status).toBe(400);
    expect((await response.json()).error).toContain(reason);
    expect(collector.rejected).toMatchObject([{ reason: expect.stringContaining(reason) }]);
    expect(collector.events).toEqual([]);
  });

  test('a page on another origin may send', async () => {
    const headers = { origin: 'http://localhost:1', 'access-control-request-headers': 'x-key' };
    const preflight = await fetch(url, { method: 'OPTIONS', headers });
    expect(preflight.headers.get('access-control-allow-headers')).toBe('x-key');
    expect(collector.requests).toEqual([]);
  });

  test('a query and a default port in url are no obstacle', async () => {
    const own = use({ url: 'http://localhost:80/keyed?key=1' });
    await generate(visit, { users: 1, seed: 1, adapter: own.adapter() });
    expect(own.requests[0].url).toBe('http://localhost/keyed?key=1');
  });
});

describe('eventSchema', () => {
  const schema = { purchase: z.object({ total: z.number() }) };
  const bad = { ...events[1], id: 'bad', payload: { total: '5' } };
  const batch = [events[0], bad, events[1]];

  test.each([
    ['a map', schema, 422, []],
    ['strict', { schema, mode: 'strict' }, 422, []],
    ['warn', { schema, mode: 'warn' }, 200, batch],
    ['skip', { schema, mode: 'skip' }, 200, [events[0], events[1]]],
  ])('%s', async (_, eventSchema, status, kept) => {
    const own = use({ eventSchema });
    expect((await post(batch)).status).toBe(status);
    expect(own.events).toEqual(kept);
    expect(own.rejected).toEqual([
      {
        event: bad,
        issues: [{ path: ['total'], code: 'invalid_type', message: expect.any(String) }],
        reason: expect.stringMatching(/^"purchase" failed its schema\. total: .*\(got "5"\)$/),
      },
    ]);
  });

  test('the good events of a refused batch can be sent again', async () => {
    const own = use({ eventSchema: schema });
    await post(batch);
    await post(events);
    expect([own.events, own.duplicates]).toEqual([events, []]);
  });

  test.each([
    [{ schema, unknownEvents: 'fail' }, 'No schema is named "constructor"'],
    [z.object({}).refine(async () => false, 'not later either'), 'not later either'],
    [z.object({}).refine(() => JSON.parse('')), 'The schema threw'],
  ])('unknown names, async schemas and schemas that throw (%#)', async (eventSchema, reason) => {
    const own = use({ eventSchema });
    await post([{ name: 'constructor' }]);
    expect(own.rejected[0].reason).toContain(reason);
  });
});

describe('trackers', () => {
  const trackers = [segment({ hosts: ['localhost'] })];
  const track = (body = '{"type":"track","event":"a","messageId":"m","userId":"u"}') =>
    fetch('http://localhost/v1/t', { method: 'POST', body });

  test("an SDK's start-up requests and preflights use up no fault", async () => {
    const own = use({ trackers });
    own.fail({ status: 503 });
    const settings = await fetch('http://localhost/v1/projects/key/settings');
    expect(await settings.json()).toHaveProperty('integrations');
    await fetch('http://localhost/v1/t', { method: 'OPTIONS' });
    await track();
    expect(own.requests.map(({ status }) => status)).toEqual([200, 200, 503]);
  });

  test("a client can cancel any answer's body", async () => {
    use({ trackers });
    for (const response of [await track(), await track('{'), await post(events), await post('{')]) {
      await expect(response.body.cancel()).resolves.toBeUndefined();
    }
  });

  test('a body that cannot be decoded fails whoever reads the events, until reset', async () => {
    const own = use({ trackers });
    await track();
    const waiting = expect(own.waitFor('b')).rejects.toThrow('could not decode');
    expect((await track('{')).status).toBe(400);
    await waiting;
    expect(() => own.events).toThrow('The segment tracker could not decode POST');
    expect(own.rejected).toHaveLength(1);

    own.reset();
    await track();
    expect(own.events).toMatchObject([{ name: 'a', vendor: 'segment' }]);
  });
});

describe('waitFor', () => {
  afterEach(() => vi.useRealTimers());

  test('finds events that come later, and those that came before', async () => {
    const waits = () =>
      Promise.all([
        collector.waitFor('purchase'),
        collector.waitFor((event) => event.userId === events[2].userId),
        collector.waitFor(4),
      ]);
    const early = waits();
    for (const line of lines) await post(line);
    expect(await early).toEqual([events[1], events[2], events]);
    expect(await waits()).toEqual([events[1], events[2], events]);
  });

  test('ignores fake time', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const waiting = collector.waitFor(1, { timeout: 50_000 });
    vi.advanceTimersByTime(60_000);
    vi.useRealTimers();
    await post(lines[0]);
    expect(await waiting).toEqual([events[0]]);
  });

  test('says what did come when the time is up', async () => {
    collector.fail({ status: 503 });
    for (const body of [events, events, '']) await post(body);
    await expect(collector.waitFor('purchased', { timeout: 1 })).rejects
      .toThrowErrorMatchingInlineSnapshot(`
      [SynodeError: collector.waitFor: waited 1 ms for "purchased". Did you mean "purchase"?
      Events: 4
        2 × page_view
        2 × purchase
      Requests: 3
        1 × POST http://localhost/ingest → 503
        1 × POST http://localhost/ingest → 200
        1 × POST http://localhost/ingest → 400
      Rejected: 1
        1 × The collector could not read the request: the body is empty]
    `);
  });

  test('gives the likely causes when nothing came', async () => {
    await expect(collector.waitFor(1, { timeout: 1 })).rejects.toThrow('in a listening server');
  });

  test('passes on the error of a test that throws, and refuses bad arguments', async () => {
    await post(events);
    await expect(collector.waitFor((event) => event.payload.a.b)).rejects.toThrow(TypeError);
    await expect(collector.waitFor(0)).rejects.toThrow('a count of 1 or more, but got 0');
    await expect(collector.waitFor(1, { timeOut: 1 })).rejects.toThrow('Did you mean "timeout"?');
  });
});

test('reset forgets events, ids, requests, rejections and faults', async () => {
  for (const body of [events, events, '']) await post(body);
  collector.fail({ times: Infinity });
  collector.reset();
  const { requests, rejected, duplicates } = collector;
  expect([collector.events, requests, rejected, duplicates]).toEqual([[], [], [], []]);
  await post(events);
  expect(collector.events).toEqual(events);
});

test.each([
  [() => createCollector(url), 'expected an object'],
  [() => createCollector({}), 'nothing to listen for'],
  [() => createCollector({ trackers: [] }), 'nothing to listen for'],
  [() => createCollector({ url: 'localhost/ingest' }), 'url must be a URL'],
  [() => createCollector({ trackers: [segment] }), 'such as segment()'],
  [() => createCollector({ url, eventSchema: { a: 1 } }), '"a" has 1, not a schema'],
  [() => createCollector({ url, eventSchema: { schema: {}, mode: 'lax' } }), 'mode must be'],
  [() => createCollector({ url: '*/ingest' }).adapter(), 'no absolute url'],
  [() => createCollector({ trackers: [segment()] }).adapter(), 'no url'],
  [() => collector.adapter({ batchsize: 1 }), 'Did you mean "batchSize"?'],
  [() => collector.fail({ status: 200 }), 'status must be a whole number from 300 to 599'],
  [() => collector.fail({ retryAfter: '1\nX: y' }), 'retryAfter must be'],
  [() => collector.fail({ networkError: true, status: 500 }), 'once for each fault'],
])('bad input is refused: %s', (call, message) => {
  expect(call).toThrow(SynodeError);
  expect(call).toThrow(message);
});
