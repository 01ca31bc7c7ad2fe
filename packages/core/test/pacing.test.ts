import { getEventListeners } from 'node:events';
import { stream } from '@synode/core';
import { shop } from '@synode/fixtures';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { DAY, drain, journeyOf, threeSteps } from './support/helpers.ts';

beforeEach(() => vi.useFakeTimers({ now: 0 }));
afterEach(() => vi.useRealTimers());

/** The fake clock's reading as each event came out. */
async function emissionTimes(journey, options, { work = 0 } = {}) {
  const seen = [];
  const before = Date.now();
  const reading = (async () => {
    for await (const event of stream(journey, { seed: 1, ...options })) {
      seen.push(event && Date.now() - before);
      if (work) await new Promise((resolve) => setTimeout(resolve, work));
    }
  })();
  await vi.runAllTimersAsync();
  await reading;
  return seen;
}

const realtime = { mode: 'realtime' };

test.each([
  [undefined, [0, 0, 0]],
  [{ mode: 'none' }, [0, 0, 0]],
  [realtime, [0, 1_000, 2_000]],
  [{ mode: 'realtime', speed: 10 }, [0, 100, 200]],
  [{ mode: 'fixed', delayMs: 70 }, [0, 70, 140]],
  [{ mode: 'rate', eventsPerSecond: 4 }, [0, 250, 500]],
  [{ mode: 'rate', eventsPerSecond: 0.5 }, [0, 2_000, 4_000]],
])('%j emits at %j', async (pacing, expected) => {
  expect(await emissionTimes(threeSteps, { pacing })).toEqual(expected);
});

test('pacing does not change the events', async () => {
  const options = { seed: 1, users: 4, concurrency: 2 };
  const paced = drain(stream(threeSteps, { ...options, pacing: realtime }));
  await vi.runAllTimersAsync();
  expect(await paced).toEqual(await drain(stream(threeSteps, options)));
});

test("a reader's own work does not make it drift", async () => {
  expect(await emissionTimes(threeSteps, { pacing: realtime }, { work: 300 })).toEqual([
    0, 1_000, 2_000,
  ]);
  const pacing = { mode: 'fixed', delayMs: 100 };
  expect(await emissionTimes(threeSteps, { pacing }, { work: 30 })).toEqual([0, 100, 200]);
});

test('waits of a fraction of a millisecond do not make it drift', async () => {
  const journey = journeyOf([{ event: 'a', repeat: 1_001, timeSpan: 13 }]);
  const seen = await emissionTimes(journey, { pacing: { mode: 'realtime', speed: 10 } });
  expect(Math.abs(seen.at(-1) - 1_300)).toBeLessThanOrEqual(1);
});

test('a rate above one event for each tick of the timers is kept', async () => {
  const pacing = { mode: 'rate', eventsPerSecond: 100_000 };
  const seen = await emissionTimes(threeSteps, { users: 10_000, pacing });
  expect([seen[10_000], seen[20_000], seen.at(-1)]).toEqual([100, 200, 300]);
});

test.each([0, -1, Infinity, undefined])('a rate of %s is refused', (eventsPerSecond) => {
  expect(() => stream(threeSteps, { pacing: { mode: 'rate', eventsPerSecond } })).toThrow(
    /eventsPerSecond (must be|is missing)/,
  );
});

test('with session slots, real time skips only the time after the last start that has no open session', async () => {
  const twice = { ...threeSteps, sessions: 2, sessionGap: 3_000 };
  const options = {
    users: Infinity,
    spawnRate: 0.1,
    endDate: new Date(10_000),
    startDate: new Date(0),
  };
  expect(await emissionTimes(twice, { ...options, slots: 'sessions', pacing: realtime })).toEqual(
    [0, 1, 2, 5, 6, 7, 10, 11, 12, 12, 13, 14].map((seconds) => seconds * 1_000),
  );
});

test('with session slots, the shop is never silent for long in real time', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const options = { users: 200, concurrency: 20, pacing: realtime };
  const longestSilence = async (slots) => {
    const seen = await emissionTimes(shop.journeys, { ...options, slots });
    return Math.max(...seen.slice(1).map((time, index) => time - seen[index]));
  };
  expect(await longestSilence('sessions')).toBeLessThan(5 * 60_000);
  expect(await longestSilence('users')).toBeGreaterThan(DAY);
  warn.mockRestore();
});

test('a wait longer than setTimeout can hold is still waited', async () => {
  const journey = journeyOf([{ event: 'a', repeat: 2, timeSpan: 60 * DAY }]);
  expect(await emissionTimes(journey, { pacing: realtime })).toEqual([0, 60 * DAY]);
});

test('it keeps time when only the timers are faked', async () => {
  vi.useRealTimers().useFakeTimers({ now: 0, toFake: ['setTimeout', 'clearTimeout', 'Date'] });
  const journey = journeyOf([{ event: 'a', repeat: 4, timeSpan: DAY }]);
  const seen = await emissionTimes(journey, { pacing: realtime });
  expect(seen.map((time) => Math.round(time / DAY))).toEqual([0, 1, 2, 3]);
});

test('a late event comes out when it is due', async () => {
  const faults = { late: { rate: 1, by: { min: 0, max: 60_000 } } };
  const seen = await emissionTimes(journeyOf([{ event: 'a', repeat: 5, timeSpan: 0 }]), {
    pacing: realtime,
    faults,
  });
  expect(new Set(seen).size).toBe(5);
});

test.each([
  ['abort', (controller) => controller.abort()],
  ['return', (_, events) => events.return()],
])('%s ends a wait at once, and leaves no timer or listener', async (_, stop) => {
  const controller = new AbortController();
  const events = stream(threeSteps, { pacing: realtime, signal: controller.signal });
  await events.next();
  const waiting = events.next();
  await vi.advanceTimersByTimeAsync(500);
  expect(vi.getTimerCount()).toBe(1);
  stop(controller, events);
  expect(await waiting).toEqual({ done: true, value: undefined });
  expect(vi.getTimerCount()).toBe(0);
  expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
});

test('break and maxEvents leave no timer, and do not wait for the next event', async () => {
  for await (const event of stream(threeSteps, { pacing: realtime })) if (event) break;
  expect(await drain(stream(threeSteps, { pacing: realtime, maxEvents: 1 }))).toHaveLength(1);
  expect(vi.getTimerCount()).toBe(0);
});

test('with real timers, no event comes out early', async () => {
  vi.useRealTimers();
  const before = performance.now();
  await drain(stream(threeSteps, { pacing: { mode: 'realtime', speed: 40 } }));
  expect(performance.now() - before).toBeGreaterThan(45);
});
