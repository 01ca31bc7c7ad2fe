import dns from 'node:dns';
import { once } from 'node:events';
import { createServer as createTlsServer } from 'node:https';
import { createServer } from 'node:net';
import { inspect } from 'node:util';
import { setupServer } from 'msw/node';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { events, rejection, writeAll } from '../../../test/adapters/events.js';
import { serve } from '../../../test/adapters/server.ts';
import { HttpAdapter } from '../src/index.ts';

const failure = (url, options) =>
  rejection(writeAll(new HttpAdapter({ url, retryDelay: 0, ...options }), events(1)));

async function listen(server, port = 0) {
  await once(server.listen(port, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return server.address().port;
}

/** No look-up leaves the process. */
function failLookups() {
  vi.spyOn(dns, 'lookup').mockImplementation((hostname, _, callback) => {
    const error = Object.assign(new Error('not found'), { code: 'ENOTFOUND', hostname });
    process.nextTick(callback, error);
  });
}

beforeEach(() => {
  for (const name of ['http_proxy', 'https_proxy', 'no_proxy']) {
    vi.stubEnv(name, undefined).stubEnv(name.toUpperCase(), undefined);
  }
});
afterEach(() => vi.unstubAllEnvs().unstubAllGlobals().restoreAllMocks());

describe('one attempt, and an error that names the cause', () => {
  async function expectOneAttempt(url, message) {
    const fetched = vi.spyOn(globalThis, 'fetch');
    const error = await failure(url);
    expect(error.message).toMatch(message);
    expect(error.undelivered).toEqual(events(1));
    expect(fetched).toHaveBeenCalledOnce();
  }

  test('for a port that fetch blocks, also behind a redirect', async () => {
    const take = (port) => () => listen(createServer(), port);
    const port = await take(10080)().catch(take(6679)).catch(take(6566));
    const location = `http://127.0.0.1:${port}/`;
    await expectOneAttempt(location, `fetch blocks port ${port}`);
    const { url } = await serve((_, response) => response.writeHead(307, { location }).end());
    expect((await failure(url)).message).toMatch(new RegExp(`blocks port ${port}.*another port.$`));
  });

  test('for https: to a plain server', async () => {
    const { url } = await serve();
    await expectOneAttempt(url.replace('http:', 'https:'), 'does not use TLS');
  });

  test('for a handshake that cannot succeed', async () => {
    const port = await listen(createTlsServer());
    await expectOneAttempt(`https://127.0.0.1:${port}`, 'cannot agree on TLS');
  });

  test('for a 407, which fetch hides', async () => {
    await expectOneAttempt((await serve(() => 407)).url, '407');
  });

  test('for a reply whose headers are too large', async () => {
    const headers = { 'x-long': 'a'.repeat(100_000) };
    const { url } = await serve((_, response) => response.writeHead(200, headers).end());
    await expectOneAttempt(url, 'headers are too large');
  });

  test('for a request that msw refuses', async () => {
    const { url } = await serve();
    const server = setupServer();
    vi.spyOn(console, 'error').mockImplementation(() => {});
    server.listen({ onUnhandledRequest: 'error' });
    onTestFinished(() => server.close());
    expect((await failure(url)).message).toMatch(/msw has no handler.*check its url.$/);
  });

  test('for an environment with no fetch', async () => {
    const { url } = await serve();
    vi.stubGlobal('fetch', undefined);
    expect((await failure(url)).message).toMatch(/has no fetch.*preset: '@synode\/jest'.$/);
  });

  test('for a name that only an unused proxy could resolve', async () => {
    const proxy = await serve();
    vi.stubEnv('HTTP_PROXY', proxy.origin.replace('//', '//user:secret@'));
    failLookups();
    const url = 'http://ingest.invalid/';
    await expectOneAttempt(url, /ENOTFOUND.*HTTP_PROXY is set.*NODE_USE_ENV_PROXY=1/);
    expect(inspect(await failure(url))).not.toContain('secret');
  });
});

describe('what may pass is still retried', () => {
  test.each([undefined, '*', 'a.test, .invalid'])('an unknown host (%s)', async (NO_PROXY) => {
    if (NO_PROXY) vi.stubEnv('HTTP_PROXY', (await serve()).origin).stubEnv('NO_PROXY', NO_PROXY);
    failLookups();
    const { message } = await failure('http://ingest.invalid/');
    expect(message).toContain('Check the host name. That was attempt 4.');
  });

  test('a refused connection, with a word on the proxy', async () => {
    vi.stubEnv('http_proxy', (await serve()).origin);
    const { url, stop } = await serve();
    await stop();
    expect((await failure(url)).message).toMatch(/ECONNREFUSED.*http_proxy is set.*attempt 4/);
  });
});

describe('no credential is in the error or its causes', () => {
  const printed = (error) => inspect(error, { depth: null, showHidden: true });

  test("from a redirect's Location", async () => {
    const other = await serve();
    const location = `${other.origin.replace('//', '//user:secret@')}/secret`;
    const { url, requests } = await serve((_, reply) => reply.writeHead(307, { location }).end());
    const error = await failure(url);
    expect(error.status).toBe(307);
    expect(printed(error)).not.toContain('secret');
    expect([requests.length, other.requests.length]).toEqual([1, 0]);
  });

  test('from a server that echoes the request and does not speak HTTP', async () => {
    const port = await listen(createServer((socket) => socket.once('data', socket.end)));
    const headers = { 'X-Key': 'secret' };
    const error = await failure(`http://127.0.0.1:${port}/secret`, { headers });
    expect(error.message).toContain('The reply was not HTTP');
    expect(printed(error)).not.toContain('secret');
  });

  test('from a fetch that quotes the request', async () => {
    vi.stubGlobal('fetch', async (url, { headers }) => {
      const token = headers.get('authorization').split(' ')[1];
      const inner = Object.assign(new Error(`${new URL(url).pathname}, ${token}`), { input: url });
      throw new TypeError(`Could not fetch ${url}`, { cause: new AggregateError([inner], token) });
    });
    const headers = { Authorization: 'Bearer secret-1' };
    const error = await failure('http://127.0.0.1/secret-2?key=secret-3', { headers });
    expect(error.cause.message).toBe('Could not fetch http://127.0.0.1');
    expect(printed(error)).not.toContain('secret');
  });
});
