import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { event, events, idsOf, rejection, writeAll } from '../../../test/adapters/events.js';
import { HttpAdapter, SynodeDeliveryError } from '../src/index.ts';
import { gate, serve, until } from '../../../test/adapters/server.ts';

const isPending = async (promise) => (await Promise.race([promise, sleep(20, 'yes')])) === 'yes';

test('sends full batches in order, and the rest on close', async () => {
  const { url, requests } = await serve(({ index }) => sleep(index === 0 ? 20 : 0, 200));
  const adapter = new HttpAdapter({ url, batchSize: 2, flushInterval: 60_000 });
  const results = events(5).map((item) => adapter.write(item));
  expect(results[0]).toBeUndefined();
  await adapter.close();
  expect(requests.map(({ ids }) => ids)).toEqual([['e0', 'e1'], ['e2', 'e3'], ['e4']]);
});

test('by default, a batch leaves 5 seconds after its first event', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  const { url } = await serve();
  const transform = vi.fn((list) => list);
  const adapter = new HttpAdapter({ url, batchSize: 10, transform });
  adapter.write(event(0));
  vi.advanceTimersByTime(4999);
  adapter.write(event(1));
  expect(transform).not.toHaveBeenCalled();
  vi.advanceTimersByTime(1);
  expect(transform).toHaveBeenCalledExactlyOnceWith(events(2));
  await adapter.close();
});

test('close waits for a timed flush that is in flight', async () => {
  const { open, opened } = gate();
  const { url, requests } = await serve(() => opened);
  const adapter = new HttpAdapter({ url, batchSize: 10, flushInterval: 1 });
  adapter.write(event(0));
  await until(() => requests.length === 1);
  const closes = [adapter.close(), adapter.close()];
  expect(await isPending(Promise.race(closes))).toBe(true);
  open(200);
  await Promise.all(closes);
  expect(requests).toHaveLength(1);
});

test('an event written during a flush is sent without close', async () => {
  const { open, opened } = gate();
  const { url, requests } = await serve(() => opened);
  const adapter = new HttpAdapter({ url, batchSize: 10, flushInterval: 1 });
  adapter.write(event(0));
  await until(() => requests.length === 1);
  adapter.write(event(1));
  open(200);
  await until(() => requests.length === 2);
  expect(requests[1].ids).toEqual(['e1']);
  await adapter.close();
});

test('a second close sends nothing, and later events carry on', async () => {
  const { url, requests } = await serve();
  const adapter = new HttpAdapter({ url, batchSize: 10 });
  await adapter.close();
  await writeAll(adapter, [event(0)]);
  await adapter.close();
  await writeAll(adapter, [event(1)]);
  expect(requests.map(({ ids }) => ids)).toEqual([['e0'], ['e1']]);
});

test.each([
  ['close', (adapter) => adapter.close(), 1],
  ['write', (adapter) => adapter.write(event(1)), 2],
])('a failed timed flush is reported at the next %s', async (_, call, count) => {
  const { url, requests } = await serve(() => 400);
  const adapter = new HttpAdapter({ url, batchSize: 2, flushInterval: 1 });
  adapter.write(event(0));
  await until(() => requests.length === 1);
  await sleep(20);
  const error = await rejection(call(adapter));
  expect(error).toBeInstanceOf(SynodeDeliveryError);
  expect(error).toMatchObject({ status: 400, undelivered: events(count) });
  await adapter.close();
  expect(requests).toHaveLength(1);
});

test.each([1, 3])('write waits while %i requests are in flight', async (concurrency) => {
  const { open, opened } = gate();
  const { url, requests } = await serve(() => opened);
  const adapter = new HttpAdapter({ url, concurrency });
  let written = 0;
  const run = (async () => {
    for (; written < 10; written++) await adapter.write(event(written));
    await adapter.close();
  })();
  await until(() => requests.length === concurrency);
  expect(await isPending(run)).toBe(true);
  expect([requests.length, written]).toEqual([concurrency, concurrency - 1]);
  open(200);
  await run;
  expect(requests.flatMap(({ ids }) => ids).sort()).toEqual(idsOf(events(10)));
});

test('write waits when timed flushes queue up behind a slow server', async () => {
  const { open, opened } = gate();
  const { url } = await serve(() => opened);
  const adapter = new HttpAdapter({ url, batchSize: 1000, flushInterval: 0 });
  for (const item of events(2)) await sleep(5, adapter.write(item));
  const writing = adapter.write(event(2));
  expect(await isPending(writing)).toBe(true);
  open(200);
  await Promise.all([writing, adapter.close()]);
});

test('a failure lists what was queued behind it, but not what got through beside it', async () => {
  const { open, opened } = gate();
  const { url, requests } = await serve(({ ids }) => (ids[0] === 'e0' ? 400 : opened));
  const adapter = new HttpAdapter({ url, batchSize: 2, concurrency: 2 });
  const writing = Promise.all(events(4).map((item) => adapter.write(item)));
  await until(() => requests.length === 2);
  expect(await isPending(writing)).toBe(true);
  const last = Promise.allSettled([adapter.write(event(4))]);
  open(200);
  const [error] = await Promise.all([rejection(writing), last]);
  expect(idsOf(error.undelivered)).toEqual(['e0', 'e1', 'e4']);
});

test('undelivered events can be written again', async () => {
  const { url, requests } = await serve(({ index }) => (index === 0 ? 403 : 200));
  const adapter = new HttpAdapter({ url, batchSize: 3 });
  const error = await rejection(writeAll(adapter, events(3)));
  await writeAll(adapter, error.undelivered);
  expect(requests[1].ids).toEqual(idsOf(events(3)));
});
