import { setTimeout as realSleep } from 'node:timers/promises';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { events, idsOf, rejection, writeAll } from '../../../test/adapters/events.js';
import { serve } from '../../../test/adapters/server.ts';
import { HttpAdapter } from '../src/index.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.restoreAllMocks().useRealTimers());

async function until(condition) {
  while (!condition()) await realSleep(2);
}

test.each([
  ['runAllTimersAsync', () => vi.runAllTimersAsync()],
  ['runAllTimers', () => vi.runAllTimers()],
  ['a long advance', () => vi.advanceTimersByTimeAsync(60_000)],
])('after %s, every batch and retry reaches a server that takes real time', async (_, run) => {
  for (const gzip of [false, true]) {
    const accepted = new Set();
    const { url } = await serve(async ({ index, ids }, response) => {
      await realSleep(20);
      if (index % 2 === 0) return response.writeHead(503, { 'retry-after': '30' }).end();
      ids.forEach((id) => accepted.add(id));
      return 200;
    });
    const writing = writeAll(new HttpAdapter({ url, gzip, batchSize: 2 }), events(5));
    await Promise.all([writing, run()]);
    expect([...accepted]).toEqual(idsOf(events(5)));
  }
});

test('a server that never answers still times out', async () => {
  const { url } = await serve(() => {});
  const failing = rejection(writeAll(new HttpAdapter({ url, maxRetries: 1 }), events(1)));
  await vi.runAllTimersAsync();
  expect((await failing).message).toMatch(/No response came within 10000 ms of fake.*attempt 2/);
});

test('a retry waits until the clock is advanced, also on a new clock after one ran ahead', async () => {
  const { url, requests } = await serve(({ index }, response) =>
    index === 1 ? response.writeHead(429, { 'retry-after': '2' }).end() : 200,
  );
  const adapter = new HttpAdapter({ url });
  await Promise.all([writeAll(adapter, events(1)), vi.runAllTimersAsync()]);

  vi.useRealTimers().useFakeTimers();
  const timers = vi.spyOn(globalThis, 'setTimeout');
  const writing = writeAll(adapter, events(1));
  await until(() => timers.mock.calls.some(([, delay]) => delay === 2000));
  await vi.advanceTimersByTimeAsync(1999);
  await realSleep(50);
  expect(requests).toHaveLength(2);
  await vi.advanceTimersByTimeAsync(1);
  await writing;
  expect(requests).toHaveLength(3);
  timers.mockRestore();
});
