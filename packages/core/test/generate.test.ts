import { createHook } from 'node:async_hooks';
import { CallbackAdapter, collect, generate, InMemoryAdapter, SynodeError } from '@synode/core';
import { afterEach, describe, expect, test, vi } from 'vitest';
import {
  ascending,
  DAY,
  journeyOf,
  names,
  SEEDED_START,
  starts,
  threeSteps,
} from './support/helpers.ts';

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

const discard = { write() {} };
const failWith = (error) => () => {
  throw error;
};

test('writes user by user, and resolves to a summary', async () => {
  const adapter = new InMemoryAdapter();
  expect(await generate(threeSteps, { seed: 'x', users: 2, adapter })).toEqual({
    seed: 'x',
    startDate: new Date(SEEDED_START),
    endDate: new Date(SEEDED_START + DAY),
    users: 2,
    events: 6,
    validation: { eventsValidated: 0, eventsValid: 0, eventsInvalid: 0, validationErrors: [] },
  });
  expect(names(adapter.events).join('')).toBe('abcabc');
  adapter.clear();
  expect(adapter.events).toEqual([]);
});

test('prints one user as indented JSON by default', async () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  await generate(threeSteps, { seed: 1 });
  expect(log.mock.calls).toEqual(
    collect(threeSteps, { seed: 1 }).map((event) => [JSON.stringify(event, null, 2)]),
  );
});

test('the summary counts the users of its shard', async () => {
  const shard = { index: 2, total: 3 };
  expect(await generate(threeSteps, { users: 10, shard, adapter: discard })).toMatchObject({
    users: 3,
    events: 9,
  });
});

describe('dates', () => {
  const date = Date.parse('2030-03-01T00:00:00Z');
  test.each([
    ['seeded', { seed: 1 }, SEEDED_START, SEEDED_START + DAY],
    ['unseeded', {}, date + 99 - DAY, date + 99],
    ['from a date', { startDate: new Date(date) }, date, date + DAY],
    ['up to a date', { endDate: new Date(date) }, date - DAY, date],
    ['between dates', { startDate: new Date(-DAY), endDate: new Date(date) }, -DAY, date],
  ])('%s, start times rise and spread over the span', (_, options, from, to) => {
    vi.useFakeTimers({ now: date + 99 });
    const times = starts(collect(threeSteps, { users: 100, ...options }));
    expect(times).toEqual(ascending(times));
    expect(times.map((time) => Math.floor(((time - from) * 100) / (to - from)))).toEqual([
      ...times.keys(),
    ]);
  });
});

describe('the adapter', () => {
  test('has each write awaited, and is then closed once', async () => {
    const log = [];
    const callback = new CallbackAdapter(async ({ name }) => {
      log.push(name);
      await new Promise((resolve) => setTimeout(resolve));
      log.push('done');
    });
    await generate(threeSteps, {
      adapter: {
        write: (event) => callback.write(event),
        close: async () => void log.push('close'),
      },
    });
    expect(log).toEqual(['a', 'done', 'b', 'done', 'c', 'done', 'close']);
  });

  test('costs no promise for each event when it is synchronous', async () => {
    let promises = 0;
    const hook = createHook({
      init: (_, type) => void (type === 'PROMISE' && promises++),
    }).enable();
    const { events } = await generate(threeSteps, {
      users: 30_000,
      adapter: new CallbackAdapter(() => 1),
    });
    hook.disable();
    expect(promises).toBeGreaterThan(0);
    expect(promises).toBeLessThan(events / 4);
  });

  test('is closed after a failed write, whose error wins', async () => {
    const error = new Error('write failed');
    const close = vi.fn(failWith(new Error('close failed')));
    await expect(generate(threeSteps, { adapter: { write: failWith(error), close } })).rejects.toBe(
      error,
    );
    expect(close).toHaveBeenCalledOnce();
    expect(error.message).toBe('write failed');
    expect(error.suppressed.message).toBe('close failed');
  });

  test('is closed after a failed payload, and after a run with no users', async () => {
    const adapter = { write() {}, close: vi.fn() };
    const broken = journeyOf([{ event: 'a', payload: failWith(new Error('boom')) }]);
    await expect(generate(broken, { adapter })).rejects.toThrow('boom');
    await generate(threeSteps, { users: 0, adapter });
    expect(adapter.close).toHaveBeenCalledTimes(2);
  });

  test('fails the run when it cannot close', async () => {
    const close = () => Promise.reject(new Error('disk full'));
    await expect(generate(threeSteps, { adapter: { write() {}, close } })).rejects.toThrow(
      'disk full',
    );
  });

  test('is not touched when the options are wrong', async () => {
    const adapter = { write: vi.fn(), close: vi.fn() };
    await expect(generate(threeSteps, { users: -1, adapter })).rejects.toThrow(SynodeError);
    expect(adapter.close).not.toHaveBeenCalled();
  });

  test("has a drawn seed added to Synode's own errors", async () => {
    const adapter = { write: failWith(new SynodeError('Refused.')) };
    await expect(generate(threeSteps, { adapter })).rejects.toThrow(
      /^Refused\. \(The run drew seed \d+\.\)$/,
    );
  });
});

test('maxEvents ends generate and collect', async () => {
  expect(await generate(threeSteps, { users: 1e9, maxEvents: 4, adapter: discard })).toMatchObject({
    events: 4,
  });
  expect(collect(threeSteps, { users: 1e9, maxEvents: 4 })).toHaveLength(4);
});

test('a timer can abort a run that never has to wait', async () => {
  const adapter = { write() {}, close: vi.fn() };
  const { users } = await generate(threeSteps, {
    users: 1e12,
    signal: AbortSignal.timeout(5),
    adapter,
  });
  expect(users).toBeLessThan(1e12);
  expect(adapter.close).toHaveBeenCalledOnce();
});

test('a long run finishes under fake timers', async () => {
  vi.useFakeTimers();
  expect(await generate(threeSteps, { users: 30_000, adapter: discard })).toMatchObject({
    events: 90_000,
  });
});
