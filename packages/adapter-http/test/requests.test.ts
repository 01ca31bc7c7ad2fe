import { Readable } from 'node:stream';
import { SynodeError } from '@synode/core';
import { http, HttpResponse } from 'msw';
import { setupServer } from 'msw/node';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { event, events, parsed, rejection, writeAll } from '../../../test/adapters/events.js';
import { HttpAdapter, SynodeDeliveryError } from '../src/index.ts';
import { serve } from '../../../test/adapters/server.ts';

test('by default, each event is one POST of { events }, delivered when write resolves', async () => {
  const { url, requests } = await serve();
  const adapter = new HttpAdapter({ url });
  await adapter.write(event(0));
  await adapter.write(event(1));
  expect(requests.map(({ text }) => text)).toEqual(
    events(2).map((item) => JSON.stringify({ events: [item] })),
  );
  expect(requests[0]).toMatchObject({
    method: 'POST',
    url: '/ingest',
    headers: { 'content-type': 'application/json' },
  });
});

test.each([(headers) => headers, (headers) => new Headers(headers)])(
  'sends the given method and headers (%#)',
  async (wrap) => {
    const { url, requests } = await serve();
    const headers = wrap({ Authorization: 'Bearer t', 'Content-Type': 'application/x-events' });
    await writeAll(new HttpAdapter({ url: new URL(url), method: 'PUT', headers }), events(1));
    expect(requests[0]).toMatchObject({
      method: 'PUT',
      headers: { authorization: 'Bearer t', 'content-type': 'application/x-events' },
    });
  },
);

test('sends the credentials in a URL as Basic auth', async () => {
  const { url, requests } = await serve();
  await writeAll(new HttpAdapter({ url: url.replace('//', '//zoë:p%40ss@') }), events(1));
  expect(requests[0].headers.authorization).toBe(
    `Basic ${Buffer.from('zoë:p@ss').toString('base64')}`,
  );
});

test('gzip compresses the body', async () => {
  const { url, requests } = await serve();
  await writeAll(new HttpAdapter({ url, batchSize: 200, gzip: true }), events(200));
  expect(JSON.parse(requests[0].text).events).toEqual(parsed(events(200)));
  expect(requests[0].bytes.length).toBeLessThan(requests[0].text.length / 4);
});

test('sends an event as it was when written', async () => {
  const { url, requests } = await serve();
  const adapter = new HttpAdapter({ url, batchSize: 5 });
  const written = event(0);
  adapter.write(written);
  written.payload.n = 99;
  await adapter.close();
  expect(JSON.parse(requests[0].text).events[0].payload).toEqual({ n: 0 });
});

test('refuses an event that JSON cannot hold, and delivers its neighbours', async () => {
  const { url, requests } = await serve();
  const adapter = new HttpAdapter({ url, batchSize: 5 });
  adapter.write(event(0));
  await expect(adapter.write(event(1, { payload: { n: 1n } }))).rejects.toThrow(/"e1".*BigInt/);
  await writeAll(adapter, [event(2)]);
  expect(requests[0].ids).toEqual(['e0', 'e2']);
});

test('retries and delivers through msw', async () => {
  const bodies = [];
  const replies = [HttpResponse.error(), new HttpResponse('x'.repeat(9000), { status: 503 })];
  const url = 'http://localhost/ingest';
  const server = setupServer(
    http.post(url, async ({ request }) => {
      bodies.push(await request.json());
      return replies.shift() ?? HttpResponse.json({});
    }),
  );
  server.listen({ onUnhandledRequest: 'error' });
  onTestFinished(() => server.close());
  await writeAll(new HttpAdapter({ url, batchSize: 2, retryDelay: 0 }), events(2));
  expect(bodies).toEqual(Array(3).fill({ events: parsed(events(2)) }));
});

describe('transform', () => {
  test.each([
    ['an object', (list) => ({ n: list.length }), '{"n":2}', 'application/json'],
    ['a promise', async (list) => list.map(({ id }) => id), '["e0","e1"]', 'application/json'],
    ['text', () => '{"a":1}\n{"a":2}\n', '{"a":1}\n{"a":2}\n', 'application/json'],
    ['an object with toJSON', (list) => ({ all: new Set(list), toJSON: () => [1] }), '[1]', 'json'],
    ['bytes', () => Buffer.from('raw'), 'raw', 'application/octet-stream'],
    ['a Blob', () => new Blob(['a,b'], { type: 'text/csv' }), 'a,b', 'text/csv'],
    ['a form', () => new URLSearchParams({ a: 'b c' }), 'a=b+c', 'x-www-form-urlencoded'],
  ])('may return %s', async (_, transform, text, type) => {
    const { url, requests } = await serve();
    for (const gzip of [false, true]) {
      await writeAll(new HttpAdapter({ url, batchSize: 2, transform, gzip }), events(2));
    }
    const expected = { text, headers: { 'content-type': expect.stringContaining(type) } };
    expect(requests).toMatchObject([expected, expected]);
  });

  test('can convert what JSON cannot hold', async () => {
    const { url, requests } = await serve();
    const transform = (list) => list.map(({ payload }) => String(payload.n));
    await writeAll(new HttpAdapter({ url, transform }), [event(0, { payload: { n: 1n } })]);
    expect(requests[0].text).toBe('["1"]');
  });

  test.each([
    ['throws', (list) => list.splice(0).missing(), /missing is not a function/],
    ['returns nothing', () => {}, /transform returned undefined/],
    ['passes on a BigInt', (list) => ({ list }), /"e1".*payload\.n is a BigInt/, 1n],
    ['returns promises', (list) => list.map(async (it) => it), /holds a promise/],
    ['wraps promises', (list) => ({ list: list.map(async (it) => it) }), /holds a promise/],
    ['returns an iterator', (list) => list.values(), /an iterator.*Use an array/],
    ['returns a stream', (list) => Readable.from(list), /a stream.*Use an array/],
    ['wraps a Set', (list) => ({ list: new Set(list) }), /a Set.*Use an array/],
  ])('loses no event when it %s', async (_, transform, message, n = 1) => {
    const { url, requests } = await serve();
    const list = [event(0), event(1, { payload: { n } })];
    const error = await rejection(
      writeAll(new HttpAdapter({ url, batchSize: 2, transform }), list),
    );
    expect(error).toBeInstanceOf(SynodeDeliveryError);
    expect(error.message).toMatch(message);
    expect(error.undelivered).toEqual(list);
    expect(requests).toEqual([]);
  });
});

const url = 'http://127.0.0.1/ingest';

test.each([
  [undefined, /expected an object/],
  [`${url}?key=secret`, /Pass \{ url \}/],
  [{}, /url is missing/],
  [{ url: '/ingest?key=secret' }, /absolute http: or https: URL/],
  [{ url: 'localhost:3000/secret' }, /absolute http: or https: URL/],
  [{ url, batchsize: 5 }, /Did you mean "batchSize"/],
  [{ url, batchSize: 0 }, /batchSize must be a whole number of 1 or more, but got 0/],
  [{ url, method: 'GET' }, /method must be 'POST' or 'PUT'/],
  [{ url, flushInterval: 2 ** 31 }, /flushInterval must be a number from 0 to/],
  [{ url, maxRetries: -1 }, /maxRetries must be/],
  [{ url, headers: 'Bearer secret' }, /headers must be an object/],
  [{ url, headers: { Authorization: 'Bearer secret\nx' } }, /"Authorization" has a character/],
  [{ url, headers: { 'X-Key': undefined } }, /"X-Key" must be a string/],
  [{ url, headers: { 'Idempotency-Key': 'secret' } }, /set for each batch/],
  [{ url, headers: { Host: 'secret.test' } }, /"Host" would be replaced/],
  [{ url, headers: { 'Sec-Fetch-Mode': 'navigate' } }, /would be replaced/],
  [{ url, headers: { Expect: '100-continue' } }, /"Expect" is one that fetch refuses/],
  [{ url, headers: { upgrade: 'h2c' } }, /"upgrade" is one that fetch refuses/],
  [{ url, headers: { 'Keep-Alive': 'timeout=5' } }, /fetch refuses/],
  [{ url, headers: { Connection: 'Upgrade' } }, /can only be 'close' or 'keep-alive'/],
  [{ url, headers: { 'X-Key': 'secret\x01' } }, /"X-Key" has a character/],
  [{ url, headers: { Accept: '*/*', 'Bearer secret': '' } }, /entry 2 of headers.*has a name/],
  [{ url, headers: { 'sk-live-secret': undefined } }, /entry 1 of headers.*must be a string/],
  [{ url, headers: { secret: 'a\nb' } }, /entry 1 of headers.*has a character/],
  [[`${url}?key=secret`], /Pass \{ url \}/],
])('refuses %j without showing a credential', (options, message) => {
  const create = () => new HttpAdapter(options);
  expect(create).toThrow(SynodeError);
  expect(create).toThrow(message);
  expect(create).not.toThrow(/secret/);
});

test('sends the headers that fetch allows, unchanged', async () => {
  const { url, requests } = await serve();
  const headers = { host: new URL(url).host, connection: 'close', cookie: 'a=b', 'x-name': 'zoë' };
  await writeAll(new HttpAdapter({ url, headers }), events(1));
  expect(requests[0].headers).toMatchObject(headers);
});

test.each([
  [{ flushInterval: 100 }, ['flushInterval is ignored']],
  [{ maxRetries: 0, retryDelay: 1, maxRetryDelay: 1 }, [' retryDelay is', ' maxRetryDelay is']],
  [{ gzip: true, headers: { 'Content-Encoding': 'br' } }, ['Content-Encoding is ignored']],
  [{ url: 'http://a:b@127.0.0.1', headers: { Authorization: 'c' } }, ['in url are ignored']],
  [{ flushInterval: 100, batchSize: 2, gzip: true, headers: { 'Content-Encoding': 'gzip' } }, []],
])('warns of what %j leaves with no effect', (options, messages) => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  new HttpAdapter({ url, ...options });
  expect(warn.mock.calls.flat()).toEqual(messages.map((text) => expect.stringContaining(text)));
});
