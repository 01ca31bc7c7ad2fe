import { collect, stream } from '@synode/core';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { anyJourneys } from './support/any-journey.ts';
import {
  ascending,
  DAY,
  drain,
  groupBy,
  journeyOf,
  names,
  SEEDED_START,
  starts,
  threeSteps,
  times,
} from './support/helpers.ts';

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

const dates = (length) => ({
  startDate: new Date(SEEDED_START),
  endDate: new Date(SEEDED_START + length),
});
const silenceWarnings = () => vi.spyOn(console, 'warn').mockImplementation(() => {});

async function offsets(options, journey = threeSteps) {
  return starts(await drain(stream(journey, { seed: 1, ...options }))).map(
    (time) => time - SEEDED_START,
  );
}

function mostAtOnce(events) {
  const lastOf = new Set(groupBy(events).map((own) => own.at(-1)));
  const active = new Set();
  let most = 0;
  for (const event of events) {
    most = Math.max(most, active.add(event.userId).size);
    if (lastOf.has(event)) active.delete(event.userId);
  }
  return most;
}

test('any journeys come out in time order and within concurrency', async () => {
  silenceWarnings();
  const mode = fc.constantFrom(
    { users: 12 },
    { users: 12, ...dates(60_000) },
    { users: Infinity, spawnRate: 0.2, ...dates(60_000) },
  );
  await fc.assert(
    fc.asyncProperty(
      anyJourneys,
      fc.integer({ min: 1, max: 5 }),
      mode,
      async (journeys, concurrency, options) => {
        const events = await drain(stream(journeys, { seed: 1, concurrency, ...options }));
        expect(times(events)).toEqual(ascending(times(events)));
        expect(mostAtOnce(events)).toBeLessThanOrEqual(concurrency);
      },
    ),
    { seed: 1 },
  );
});

test('with both dates and no cap, a stream is the events of generate, sorted by time', () =>
  fc.assert(
    fc.asyncProperty(anyJourneys, fc.constantFrom(0, 10_000, DAY), async (journeys, length) => {
      const options = { seed: 1, users: 12, ...dates(length) };
      const sorted = collect(journeys, options).sort((a, b) => a.timestamp - b.timestamp);
      expect(await drain(stream(journeys, { ...options, concurrency: Infinity }))).toEqual(sorted);
    }),
    { seed: 1 },
  ));

test('by default there is one user, and users take turns', async () => {
  expect(names(await drain(stream(threeSteps)))).toEqual(['a', 'b', 'c']);
  expect(mostAtOnce(await drain(stream(threeSteps, { users: 5 })))).toBe(1);
});

test('a replacement user starts when the slot frees, never in the past', async () => {
  expect(await offsets({ users: 5, concurrency: 2 })).toEqual([0, 0, 2_000, 2_000, 4_000]);
});

test('unseeded, it starts now; given only endDate, a day before', async () => {
  vi.useFakeTimers({ now: 123_456 });
  expect(starts(await drain(stream(threeSteps)))).toEqual([123_456]);
  const spread = await offsets({ users: 2, endDate: new Date(SEEDED_START) });
  expect(spread.map((offset) => Math.floor(offset / (DAY / 2)))).toEqual([-2, -1]);
});

test('it warns once, naming concurrency, when users start after endDate', async () => {
  const warn = silenceWarnings();
  await offsets({ users: 10, concurrency: 10, ...dates(3_000) });
  expect(warn).not.toHaveBeenCalled();
  expect(await offsets({ users: 10, ...dates(3_000) })).toHaveLength(10);
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('Raise concurrency'));
});

describe('continuous mode', () => {
  const endless = { users: Infinity, concurrency: 100 };
  const oneStep = journeyOf([{ event: 'a' }]);

  test('users arrive at spawnRate in event time, one a second by default', async () => {
    expect(await offsets({ ...endless, maxEvents: 3 }, oneStep)).toEqual([0, 1_000, 2_000]);
    expect(await offsets({ ...endless, maxEvents: 3, spawnRate: 5 }, oneStep)).toEqual([
      0, 200, 400,
    ]);
  });

  test('they wait for a slot', async () => {
    expect(await offsets({ users: Infinity, spawnRate: 5, maxEvents: 9 })).toEqual([
      0, 2_000, 4_000,
    ]);
  });

  test('arrivals end at endDate, and shards split them', async () => {
    expect(await offsets({ ...endless, ...dates(4_500), shard: { index: 2, total: 2 } })).toEqual([
      1_000, 3_000,
    ]);
  });

  test.each([
    ['yields events', threeSteps],
    ['yields nothing', journeyOf([{ event: 'a', chance: 0 }])],
  ])('an unpaced stream that %s lets its own abort timer run', async (_, journey) => {
    const signal = AbortSignal.timeout(10);
    for await (const event of stream(journey, { ...endless, signal }))
      expect(event.name).toBeTruthy();
    expect(signal.aborted).toBe(true);
  });
});

test('maxEvents stops at exactly that many', async () => {
  expect(
    await drain(stream(threeSteps, { users: 50_000, concurrency: 200, maxEvents: 1_000 })),
  ).toHaveLength(1_000);
  expect(await drain(stream(threeSteps, { maxEvents: 0 }))).toEqual([]);
});

test('no event follows an abort', async () => {
  expect(await drain(stream(threeSteps, { signal: AbortSignal.abort() }))).toEqual([]);
  const controller = new AbortController();
  const seen = [];
  for await (const event of stream(threeSteps, { signal: controller.signal })) {
    seen.push(event.name);
    controller.abort();
  }
  expect(seen).toEqual(['a']);
});

test('an unpaced stream finishes under fake timers', async () => {
  vi.useFakeTimers();
  expect(await drain(stream(threeSteps, { users: 20_000, concurrency: 10 }))).toHaveLength(60_000);
});

test('reads that overlap get the events in order', async () => {
  const events = stream(threeSteps, { pacing: { mode: 'fixed', delayMs: 2 } });
  const results = await Promise.all(Array.from({ length: 4 }, () => events.next()));
  expect(results.map(({ value }) => value?.name)).toEqual(['a', 'b', 'c', undefined]);
});

test('after an error the stream is over', async () => {
  const events = stream(journeyOf([{ event: 'a', payload: () => null }]), { users: 5 });
  await expect(events.next()).rejects.toThrow('payload must return a plain object');
  expect(await events.next()).toEqual({ done: true, value: undefined });
});
