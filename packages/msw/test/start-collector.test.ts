import { once } from 'node:events';
import http from 'node:http';
import { generate } from '@synode/core';
import { startCollector } from '@synode/msw/node';
import { setupServer } from 'msw/node';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { visit } from './support.ts';

// msw 3 cannot see a connection that was opened, and kept alive, while it was not listening.
const real = http.createServer((_, response) =>
  response.setHeader('Connection', 'close').end('real'),
);
let origin;
beforeAll(async () => {
  await once(real.listen(0, '127.0.0.1'), 'listening');
  origin = `http://127.0.0.1:${real.address().port}`;
});
afterAll(() => real.close().closeAllConnections());

const post = async (path) =>
  (await fetch(origin + path, { method: 'POST', body: '{"name":"a"}' })).text();

test('takes its own requests, lets others through quietly, and stops on close', async () => {
  const warn = vi.spyOn(console, 'warn');
  const collector = startCollector({ url: `${origin}/ingest` });
  await generate(visit, { users: 2, seed: 1, adapter: collector.adapter() });
  expect(await post('/other')).toBe('real');
  expect(warn).not.toHaveBeenCalled();

  collector.close();
  collector.close();
  expect(await post('/ingest')).toBe('real');
  expect(collector.events).toHaveLength(4);
});

test('takes requests made with node:http', async () => {
  const collector = startCollector({ url: `${origin}/ingest` });
  await once(http.request(`${origin}/ingest`, { method: 'POST' }).end('{"name":"a"}'), 'response');
  collector.close();
  expect(collector.events).toMatchObject([{ name: 'a' }]);
});

test('two can be open at once, and close in any order', async () => {
  const a = startCollector({ url: `${origin}/a` });
  const b = startCollector({ url: `${origin}/b` });
  await Promise.all([post('/a'), post('/b')]);
  a.close();
  await Promise.all([post('/a'), post('/b')]);
  b.close();
  expect([a.events.length, b.events.length]).toEqual([1, 2]);
});

test("refuses to put the user's own server out of action", () => {
  const own = setupServer();
  own.listen();
  expect(() => startCollector({ url: `${origin}/ingest` })).toThrow('already listening');
  own.close();
  startCollector({ url: `${origin}/ingest` }).close();
});

test('close drops a delayed request', async () => {
  const collector = startCollector({ url: `${origin}/ingest` });
  collector.fail({ delay: 3_600_000, afterAccept: true });
  const outcome = post('/ingest').catch(() => 'dropped');
  await collector.waitFor('a', { timeout: 30_000 });
  collector.close();
  expect(await outcome).toBe('dropped');
});
