import { collect, generate, InMemoryAdapter, stream } from '@synode/core';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { DAY, drain, journeyOf, threeSteps } from './support/helpers.ts';

let warnings;
beforeEach(() => {
  warnings = [];
  vi.spyOn(console, 'warn').mockImplementation((message) => warnings.push(message));
});
afterEach(() => vi.useRealTimers().restoreAllMocks());

describe('an option with no effect', () => {
  test.each([
    ['spawnRate', { spawnRate: 5 }],
    ['spawnRate', { spawnRate: 5, users: 3 }],
    ['telemetryPath', { telemetryPath: 'out.json' }],
    ['onFault', { onFault() {} }],
    ['traffic', { traffic: { timeZone: 'Asia/Tokyo' }, endDate: new Date(DAY) }],
  ])('%s gets one warning (%#)', async (option, options) => {
    await drain(stream(threeSteps, options));
    expect(warnings).toEqual([expect.stringContaining(`Synode: stream: ${option} is ignored`)]);
  });

  test('collect and generate warn too', async () => {
    collect(threeSteps, { onFault() {} });
    await generate(threeSteps, { onFault() {}, adapter: new InMemoryAdapter() });
    expect(warnings).toEqual(
      ['collect', 'generate'].map((call) => expect.stringContaining(`${call}: onFault`)),
    );
  });

  test('options that take effect get none', () => {
    stream(threeSteps, {
      users: Infinity,
      spawnRate: 5,
      debug: true,
      telemetryPath: 'out.json',
      faults: { drop: 0.1 },
      onFault() {},
      traffic: { weekdays: [1, 2, 2, 2, 2, 2, 1] },
    });
    expect(warnings).toEqual([]);
  });
});

describe('a long wait in real time', () => {
  const twoVisits = journeyOf([{ event: 'a' }], { sessions: 2, sessionGap: 3 * DAY });
  const dates = { startDate: new Date(0), endDate: new Date(10 * DAY) };

  /** Reads a stream up to its first wait that no timer has ended. */
  async function start(journey, options, time) {
    vi.useFakeTimers();
    const events = stream(journey, { seed: 1, pacing: { mode: 'realtime' }, ...options });
    const reading = drain(events);
    await vi.advanceTimersByTimeAsync(time);
    await events.return();
    return reading;
  }

  test.each([
    [twoVisits, { users: 5, concurrency: 2 }, /72 hours.*all 2 slots are taken.*Raise concurrency/],
    [twoVisits, { users: 2, concurrency: 2 }, /72 hours.*Shorten its sessionGap/],
    [threeSteps, { users: 2, ...dates }, /No user starts before then.*startDate and endDate/],
    [threeSteps, { users: Infinity, spawnRate: 0.001 }, /17 minutes.*Raise spawnRate/],
    [
      threeSteps,
      { users: 10, concurrency: 10, faults: { late: { rate: 0.5, by: DAY } } },
      /24 hours.*faults\.late\.by/,
    ],
  ])('is announced beforehand, with its cause (%#)', async (journey, options, message) => {
    await start(journey, options, 5_000);
    expect(warnings).toEqual([expect.stringMatching(message)]);
  });

  test('is announced once', async () => {
    expect(await start(twoVisits, { users: 3 }, 10 * DAY)).toHaveLength(6);
    expect(warnings).toHaveLength(1);
  });

  test.each([
    { mode: 'realtime', speed: 10_000 },
    { mode: 'fixed', delayMs: DAY },
  ])('%j is not announced', async (pacing) => {
    expect(await start(twoVisits, { pacing }, DAY)).toHaveLength(2);
    expect(warnings).toEqual([]);
  });
});
