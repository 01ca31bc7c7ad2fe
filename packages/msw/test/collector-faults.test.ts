import http from 'node:http';
import { SynodeDeliveryError } from '@synode/adapter-http';
import { collect, generate } from '@synode/core';
import { createCollector } from '@synode/msw';
import fc from 'fast-check';
import { getResponse } from 'msw';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { useServer, visit } from './support.ts';

const url = 'http://localhost/ingest';
const collector = createCollector({ url });
useServer(...collector.handlers);
afterEach(collector.reset);

const run = { users: 3, seed: 1 };
const events = collect(visit, run);
const post = (signal?) => fetch(url, { method: 'POST', body: JSON.stringify(events), signal });
const send = (options?) =>
  generate(visit, { ...run, adapter: collector.adapter({ batchSize: 6, ...options }) });
const statuses = () => collector.requests.map(({ status }) => status);
const until = (check) => vi.waitUntil(check, { timeout: 30_000, interval: 5 });

describe('scripted faults', () => {
  test('are played in order, and keep no events', async () => {
    collector.fail({ status: 503, times: 2 });
    collector.fail({ status: 400, times: 0 });
    collector.fail();
    collector.fail({ networkError: true });
    for (let count = 0; count < 3; count++) await post();
    await expect(post()).rejects.toThrow();
    expect(collector.events).toEqual([]);
    await post();
    expect(statuses()).toEqual([503, 503, 500, 0, 200]);
    expect(collector.requests[0].events).toEqual(events);
  });

  test.each([
    [2, '2'],
    [new Date(0), 'Thu, 01 Jan 1970 00:00:00 GMT'],
    ['soon', 'soon'],
  ])('retryAfter %s is a 429 with the header', async (retryAfter, header) => {
    collector.fail({ retryAfter });
    const { status, headers } = await post();
    expect([status, headers.get('Retry-After')]).toEqual([429, header]);
  });

  test('a delay alone ends in success', async () => {
    collector.fail({ delay: 50 });
    const start = performance.now();
    expect((await post()).status).toBe(200);
    expect(performance.now() - start).toBeGreaterThan(40);
    expect(collector.events).toEqual(events);
  });

  test('a client that leaves during a delay has delivered nothing', async () => {
    collector.fail({ delay: Infinity });
    const client = new AbortController();
    const outcome = post(client.signal).catch(({ name }) => name);
    await until(() => collector.requests[0]?.events.length);
    expect(statuses()).toEqual([undefined]);
    client.abort();
    expect(await outcome).toBe('AbortError');
    await until(() => statuses()[0] === 0);
    expect(collector.events).toEqual([]);
  });

  test('nor has a node:http client that leaves', async () => {
    collector.fail({ delay: Infinity });
    const client = http.request(url, { method: 'POST' }).on('error', () => {});
    client.end(JSON.stringify(events));
    await until(() => collector.requests[0]?.events.length);
    client.destroy();
    await until(() => statuses()[0] === 0);
    expect(collector.events).toEqual([]);
  });

  test('afterAccept keeps the events before the delay, and reset drops the request', async () => {
    collector.fail({ delay: 3_600_000, afterAccept: true });
    const outcome = post().catch(() => 'dropped');
    expect(await collector.waitFor(6, { timeout: 30_000 })).toEqual(events);
    collector.reset();
    expect(await outcome).toBe('dropped');
    expect([collector.events, collector.requests]).toEqual([[], []]);
  });

  test('reset also drops a request that is still being read', async () => {
    collector.fail({ delay: Infinity });
    const { readable, writable } = new TransformStream();
    const request = new Request(url, { method: 'POST', body: readable, duplex: 'half' });
    const answer = getResponse(collector.handlers, request);
    await until(() => collector.requests.length);
    collector.reset();
    await writable.close();
    expect((await answer).type).toBe('error');
  });
});

describe('HttpAdapter through msw', () => {
  test('retries 5xx, 429 and network errors under one Idempotency-Key', async () => {
    collector.fail({ status: 503 });
    collector.fail({ retryAfter: 0 });
    collector.fail({ networkError: true });
    await send();
    expect(statuses()).toEqual([503, 429, 0, 200]);
    expect(new Set(collector.requests.map((it) => it.headers['idempotency-key'])).size).toBe(1);
    expect([collector.events, collector.duplicates]).toEqual([events, []]);
  });

  test('waits as long as Retry-After asks', async () => {
    collector.fail({ retryAfter: 1 });
    const start = performance.now();
    await send();
    expect(performance.now() - start).toBeGreaterThan(950);
  });

  test('sends a batch again when only the answer was lost', async () => {
    collector.fail({ networkError: true, afterAccept: true });
    await send();
    expect([collector.events, collector.duplicates]).toEqual([events, events]);
  });

  test('gives up on a server that never answers', async () => {
    collector.fail({ delay: Infinity, times: Infinity });
    await expect(send({ timeout: 20, maxRetries: 1 })).rejects.toMatchObject({
      undelivered: events,
    });
  });

  test.each([302, 400])('does not retry a %i, or count it as delivery', async (status) => {
    collector.fail({ status });
    const error = await send().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(SynodeDeliveryError);
    expect(error).toMatchObject({ status, undelivered: events });
    expect(statuses()).toEqual([status]);
  });

  test('under any script, each event is accepted or listed as undelivered', async () => {
    const fault = fc.tuple(
      fc.constantFrom(
        { status: 503 },
        { status: 400 },
        { retryAfter: 0 },
        { networkError: true },
        { delay: 1 },
      ),
      fc.record({ afterAccept: fc.boolean(), times: fc.integer({ min: 1, max: 3 }) }),
    );
    const batchSize = fc.integer({ min: 1, max: 7 });
    const property = fc.asyncProperty(fc.array(fault), batchSize, async (script, size) => {
      collector.reset();
      for (const [kind, how] of script) collector.fail({ ...kind, ...how });
      const adapter = collector.adapter({ batchSize: size, retryDelay: 0 });
      const undelivered = [];
      const note = (error) => undelivered.push(...error.undelivered);
      for (const event of events) await adapter.write(event)?.catch(note);
      await adapter.close().catch(note);

      const ids = (list) => new Set(list.map(({ id }) => id));
      expect(ids([...collector.events, ...undelivered])).toEqual(ids(events));
      expect(collector.events).toEqual(events.filter(({ id }) => ids(collector.events).has(id)));
    });
    await fc.assert(property, { seed: 1, numRuns: 30 });
  });
});
