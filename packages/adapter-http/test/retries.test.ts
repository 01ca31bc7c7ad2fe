import { inspect } from 'node:util';
import { SynodeError } from '@synode/core';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { events, rejection, writeAll } from '../../../test/adapters/events.js';
import { HttpAdapter } from '../src/index.ts';
import { retryWait } from '../src/deliver.ts';
import { serve } from '../../../test/adapters/server.ts';

const send = (url, options) =>
  writeAll(new HttpAdapter({ url, retryDelay: 0, ...options }), events(1));

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

test.each([408, 429, 500, 503])('retries a %i three times by default', async (status) => {
  const { url, origin, requests } = await serve((_, response) => {
    response.writeHead(status).end('busy');
  });
  const error = await rejection(send(url));
  expect(requests).toHaveLength(4);
  expect(error).toBeInstanceOf(SynodeError);
  expect(error).toMatchObject({
    name: 'SynodeDeliveryError',
    message: `HttpAdapter could not deliver 1 event to ${origin} (see error.undelivered). The server answered ${status}; its reply is in error.responseBody. That was attempt 4.`,
    status,
    responseBody: 'busy',
    undelivered: events(1),
  });
});

test.each([400, 401, 404, 413])('does not retry a %i', async (status) => {
  const { url, requests } = await serve(() => status);
  await expect(send(url)).rejects.toMatchObject({ status });
  expect(requests).toHaveLength(1);
});

test('retries a 413 that has Retry-After, and otherwise advises a smaller batch', async () => {
  const { url, requests } = await serve(({ index }, response) =>
    index === 1 ? 200 : response.writeHead(413, index === 0 ? { 'retry-after': '0' } : {}).end(),
  );
  await send(url);
  expect(requests).toHaveLength(2);
  await expect(send(url)).rejects.toThrow('Lower batchSize');
});

test('a batch keeps one Idempotency-Key over its retries, and shares it with no other', async () => {
  const { url, requests } = await serve(({ index }, response) =>
    index === 0 ? response.destroy() : index === 1 ? 503 : 202,
  );
  await writeAll(new HttpAdapter({ url, retryDelay: 0 }), events(2));
  await send(url);
  const keys = requests.map(({ headers }) => headers['idempotency-key']);
  expect(keys.map((key) => keys.indexOf(key))).toEqual([0, 0, 0, 3, 4]);
});

test('retries a time-out, and then names it', async () => {
  const { url } = await serve(() => {});
  await expect(send(url, { timeout: 20, maxRetries: 1 })).rejects.toMatchObject({
    status: undefined,
    message: expect.stringMatching(/No response came within 20 ms.*attempt 2/),
  });
});

test('names a refused connection', async () => {
  const { url, stop } = await serve();
  await stop();
  const error = await rejection(send(url, { maxRetries: 0 }));
  expect(error.message).toContain('ECONNREFUSED');
  expect(error.cause.cause.code).toBe('ECONNREFUSED');
});

test.each([
  ['never ends', (response) => response.write('x'.repeat(100_000))],
  ['is cut off', (response) => response.write('x', () => response.socket.end())],
])('a 200 whose body %s is a delivery', async (_, reply) => {
  const { url, requests } = await serve((_, response) => void reply(response));
  await send(url);
  expect(requests).toHaveLength(1);
});

test('no credential reaches the error, even when the server echoes it', async () => {
  const { origin, stop } = await serve(({ url, headers }, response) => {
    response.writeHead(401, 'secret').end(JSON.stringify({ url, headers }));
  });
  const url = `${origin.replace('//', '//user:secret@')}/hooks/secret?key=secret`;
  const options = { headers: { Authorization: 'Bearer secret' }, maxRetries: 0 };
  const refused = await rejection(send(url, options));
  await stop();
  const unreachable = await rejection(send(url, options));
  expect(refused.responseBody).toContain('secret');
  expect(inspect([refused, unreachable], { depth: null })).not.toContain('secret');
});

describe('redirects', () => {
  const redirecting = (status, location) =>
    serve(({ url }, response) =>
      url === '/ingest' ? response.writeHead(status, { location }).end() : 200,
    );

  test.each([301, 302, 303])('a %i is a failure', async (status) => {
    const { url, requests } = await redirecting(status, '/login');
    const error = await rejection(send(url));
    expect(error).toMatchObject({ status, undelivered: events(1) });
    expect(error.message).toContain('redirect');
    expect(requests).toHaveLength(1);
  });

  test.each([307, 308])('a %i is followed with the body and the headers', async (status) => {
    const { url, requests } = await redirecting(status, '/v2');
    await send(url, { headers: { 'x-key': 'k' }, gzip: true });
    expect(requests[1]).toMatchObject({ url: '/v2', ids: ['e0'], headers: requests[0].headers });
  });

  test("another origin gets the events, but not the user's headers", async () => {
    const other = await serve();
    const { url } = await redirecting(307, other.url);
    await send(url, { headers: { 'x-key': 'secret', authorization: 'secret' } });
    expect(other.requests[0].ids).toEqual(['e0']);
    expect(Object.values(other.requests[0].headers)).not.toContain('secret');
  });

  test.each(['/ingest', 'data:,ok', 'http://'])('a 307 to %s is a failure', async (location) => {
    const { url } = await redirecting(307, location);
    await expect(send(url)).rejects.toMatchObject({ status: 307 });
  });
});

describe('the wait before a retry', () => {
  const settings = { retryDelay: 100, maxRetryDelay: 30_000 };
  const busyOnce = (retryAfter) =>
    serve(({ index }, response) =>
      index === 0 ? response.writeHead(429, { 'retry-after': retryAfter }).end() : 200,
    );

  test.each([
    ['Retry-After', '1', {}, 990],
    ['maxRetryDelay, when Retry-After asks for more', '86400', { maxRetryDelay: 50 }, 45],
    ['backoff, when Retry-After is junk', 'soon 2099', { retryDelay: 100, maxRetryDelay: 1e9 }, 45],
  ])('follows %s', async (_, retryAfter, options, least) => {
    const { url, requests } = await busyOnce(retryAfter);
    await send(url, options);
    expect(requests[1].at - requests[0].at).toBeGreaterThanOrEqual(least);
  });

  test('doubles up to the cap, with jitter of up to a half', () => {
    const waits = () => [1, 2, 3, 20, 5000].map((attempts) => retryWait(attempts, null, settings));
    const random = vi.spyOn(Math, 'random').mockReturnValue(0);
    expect(waits()).toEqual([100, 200, 400, 30_000, 30_000]);
    random.mockReturnValue(1);
    expect(waits()).toEqual([50, 100, 200, 15_000, 15_000]);
  });

  test.each([
    ['0', 0],
    ['7', 7000],
    ['9'.repeat(400), 30_000],
    ['Tue, 06 Jan 2026 08:00:09 GMT', 9000],
    ['Tuesday, 06-Jan-26 08:00:09 GMT', 9000],
    ['Tue Jan  6 08:00:09 2026', 9000],
    ['Wed, 06 Jan 2027 08:00:09 GMT', 30_000],
    ...['', '-5', '1e3', '0x10', '5 minutes', '1, 2', 'soon 2099', 'Infinity'].map((junk) => [
      junk,
      100,
    ]),
    ['Tue, 06 Jan 2026 07:00:00 GMT', 100],
    ['Tue, 99 Foo 2026 08:00:09 GMT', 100],
  ])('reads Retry-After (%#)', (header, wait) => {
    vi.stubEnv('TZ', 'Asia/Tokyo');
    vi.setSystemTime('2026-01-06T08:00:00Z');
    vi.spyOn(Math, 'random').mockReturnValue(0);
    expect(retryWait(1, header, settings)).toBe(wait);
  });
});
