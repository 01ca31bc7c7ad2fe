import {
  collect,
  defineDataset,
  defineJourney,
  definePersona,
  generate,
  stream,
  SynodeError,
} from '@synode/core';
import { LIMITS } from '../src/diagnostics/limits.ts';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { journeyOf, threeSteps, thrownBy } from './support/helpers.ts';

function expectRefusal(work, message) {
  const error = thrownBy(work);
  expect(error).toBeInstanceOf(SynodeError);
  expect(error.message).toMatch(message);
}

const a = { event: 'a' };

test.each([
  [
    { event: 'a', chanse: 1 },
    'Journey "test", steps[0] ("a"): unknown option "chanse". Did you mean "chance"?',
  ],
  [{ event: 'a', chance: 20 }, 'chance must be a number from 0 to 1, or a function, but got 20'],
  [{ event: '' }, 'event must be a non-empty string'],
  [{ name: 'a' }, 'exactly one of event, steps, branch and states, but got { name: "a" }'],
  [{ event: 'a', steps: [a] }, 'exactly one of'],
  ['a', 'exactly one of'],
  [{ event: 'a', payload: [1] }, 'payload must be a plain object, or a function'],
  [{ steps: [a], payload: {} }, 'unknown option "payload"'],
  [{ steps: [] }, 'at least one item'],
  [{ event: 'a', repeat: 1.5 }, 'repeat must be a whole number'],
  [{ event: 'a', repeat: { min: 3, max: 1 } }, 'repeat: min is 3, above max of 1'],
  [{ event: 'a', timeSpan: '5s' }, 'timeSpan must be milliseconds'],
  [{ event: 'a', timeSpan: { min: 1 } }, 'timeSpan: max is missing'],
  [
    { event: 'a', timeSpan: { min: 1, max: 2, distribution: 'gauss' } },
    "must be 'uniform' or 'normal'",
  ],
  [{ branch: [a] }, 'steps[0].branch[0]: unknown option "event"'],
  [{ branch: [{ weight: 0, steps: [a] }] }, 'every weight is 0'],
  [
    { branch: [{ steps: [a, { steps: [{ event: 'b', dropOff: -1 }] }] }] },
    'steps[0].branch[0].steps[1].steps[0] ("b"): dropOff',
  ],
])('the step %j is refused', (step, message) => {
  expectRefusal(() => journeyOf([step]), message);
});

test.each([
  [() => defineJourney({ steps: [a] }), 'Journey: id is missing'],
  [() => journeyOf([a], { session: 2 }), 'Did you mean "sessions"?'],
  [() => journeyOf([a], { persona: { id: 'p' } }), 'Persona "p": traits is missing'],
  [() => definePersona({ id: 'p', traits: {} }), 'traits must be a function'],
  [() => defineDataset({ id: 'd', count: 1, rows: () => 1 }), 'Did you mean "row"?'],
  [() => collect(undefined), 'Journey: expected an object, but got undefined'],
  [() => collect([]), 'The list of journeys is empty'],
  [() => collect([threeSteps, threeSteps]), 'Two journeys have the id "test"'],
  [() => collect(journeyOf([a], { requires: ['signup'] })), '"signup" comes before it'],
  [() => collect(threeSteps, { concurrency: 2 }), 'collect: unknown option "concurrency"'],
  [() => collect(threeSteps, { users: Infinity }), 'only stream takes Infinity'],
])('%s is refused', expectRefusal);

test.each([
  [{ user: 5 }, 'stream: unknown option "user". Did you mean "users"?'],
  [{ users: '5' }, 'but got "5"'],
  [{ users: NaN }, 'but got NaN'],
  [{ seed: null }, 'seed must be'],
  [{ concurrency: 0 }, 'concurrency must be a whole number of 1 or more'],
  [{ spawnRate: 0 }, 'spawnRate must be a number above 0'],
  [{ maxEvents: -1 }, 'maxEvents must be'],
  [{ signal: new AbortController() }, 'controller.signal'],
  [{ only: [3] }, 'only has the index 3, but users is 1'],
  [{ shard: { index: 0, total: 2 } }, 'index must be a whole number of 1 or more'],
  [{ shard: { index: 3, total: 2 } }, 'index must be a whole number from 1 to 2'],
  [{ startDate: '2026-01-01' }, 'startDate must be a valid Date'],
  [{ startDate: new Date(9), endDate: new Date(1) }, 'Swap them'],
  [{ pacing: { mode: 'fast' } }, "mode must be 'none' or 'realtime' or 'fixed'"],
  [{ pacing: { mode: 'fixed' } }, 'delayMs is missing'],
  [{ pacing: { mode: 'realtime', delayMs: 5 } }, 'unknown option "delayMs"'],
  [{ pacing: { mode: 'realtime', speed: 0 } }, 'speed must be a number above 0'],
  [{ eventSchema: {} }, 'schema is missing'],
  [{ eventSchema: { schema: { a: {} } } }, '"a" has {}, not a schema'],
  [
    { eventSchema: { schema: z.any(), mode: 'loose' } },
    "mode must be 'strict' or 'warn' or 'skip'",
  ],
  [{ preloadedDatasets: [{ id: 'd' }] }, 'rows is missing'],
  [{ faults: { drop: 2 } }, 'faults: drop must be a number from 0 to 1'],
  [{ faults: { late: 0.1 } }, 'late must be { rate, by }'],
  [{ faults: { late: { rate: 0.1 } } }, 'by is missing'],
  [{ traffic: {} }, 'Pass an endDate'],
  [{ endDate: new Date(0), traffic: { hours: [1] } }, 'hours must be 24 numbers'],
  [{ endDate: new Date(0), traffic: { weekdays: Array(7).fill(0) } }, 'at least one above 0'],
  [{ endDate: new Date(0), traffic: { timeZone: 'Mars/Base' } }, 'but got "Mars/Base"'],
])('the options %j are refused before any work', (options, message) => {
  const row = vi.fn();
  expectRefusal(
    () => stream(threeSteps, { datasets: [{ id: 'd', count: 1, row }], ...options }),
    message,
  );
  expect(row).not.toHaveBeenCalled();
});

test('generate refuses an adapter with no write', async () => {
  await expect(generate(threeSteps, { adapter: () => {} })).rejects.toThrow(
    'a write(event) method',
  );
});

describe("an error in the user's code", () => {
  const cause = new TypeError('boom');
  const failing =
    (value) =>
    ({ userIndex }) => {
      if (userIndex === 2) throw cause;
      return value;
    };

  test.each([
    [
      [a, { steps: [{ event: 'b', payload: failing({}) }] }],
      {},
      'steps[1].steps[0] ("b"), payload',
    ],
    [[{ event: 'a', dropOff: failing(0) }], {}, 'steps[0] ("a"), dropOff'],
    [[{ branch: [{ weight: failing(1), steps: [a] }] }], {}, 'steps[0], weight'],
    [[a], { state: failing({}) }, 'state'],
    [[a], { chance: failing(1) }, 'chance'],
    [[a], { persona: { id: 'p', traits: failing({}) } }, "the persona's traits"],
  ])(
    'names the journey, the place, the user and the seed, and keeps its cause (%#)',
    (steps, options, place) => {
      const error = thrownBy(() => collect(journeyOf(steps, options), { seed: 's', users: 5 }));
      expect(error.message).toBe(
        `Journey "test", ${place} failed for user 2 (seed "s"): boom\n` +
          'Run that user alone with { seed: "s", only: [2] }.',
      );
      expect(error.cause).toBe(cause);
    },
  );

  test.each([
    [{ payload: () => Promise.reject(new Error('late')) }, 'must be synchronous'],
    [{ payload: () => {} }, 'returned nothing'],
    [{ payload: () => [1] }, 'payload must return a plain object, but returned [1]'],
    [{ chance: () => 'yes' }, 'chance must return a number from 0 to 1, but returned "yes"'],
    [{ dropOff: () => NaN }, 'but returned NaN'],
  ])('includes a wrong result (%#), with the drawn seed', (step, message) => {
    const work = () => collect(journeyOf([{ event: 'a', ...step }]));
    expectRefusal(work, message);
    expectRefusal(work, /seed \d+/);
  });
});

describe('limits', () => {
  const nested = (depth) => (depth === 0 ? a : { steps: [nested(depth - 1)] });

  test('steps nest 32 deep and no more', () => {
    expect(collect(journeyOf([nested(32)]))).toHaveLength(1);
    expectRefusal(() => journeyOf([nested(33)]), 'nested more than 32 deep');
    const loop = { steps: [a] };
    loop.steps.push(loop, loop);
    expectRefusal(() => journeyOf([loop]), 'no step contains itself');
  });

  test('a user has at most 1,000,000 events, known beforehand or not', () => {
    expectRefusal(
      () => journeyOf([{ repeat: 1_001, steps: [{ event: 'a', repeat: 1_000 }] }]),
      'at least 1,001,000',
    );
    expectRefusal(
      () => collect(journeyOf([{ event: 'a', repeat: 1e12, chance: () => 1 }])),
      'limit of 1,000,000',
    );
  });

  test('a huge repeat that a drop-off ends is allowed', () => {
    const journey = journeyOf([{ repeat: 1e12, steps: [a, { event: 'b', dropOff: 1 }] }]);
    expect(collect(journey)).toHaveLength(1);
  });

  test('a loop that makes no event does not loop forever', () => {
    expectRefusal(
      () => collect(journeyOf([{ repeat: 1e15, steps: [{ event: 'a', chance: 0 }] }])),
      'without an event',
    );
  });

  test('a dataset has at most 10,000,000 rows', () => {
    expectRefusal(() => defineDataset({ id: 'd', count: 1e7 + 1, row: () => 1 }), '10,000,000');
  });

  test('collect refuses more than 5,000,000 events before making any', () => {
    const payload = vi.fn();
    expectRefusal(
      () => collect(journeyOf([{ event: 'a', repeat: 3, payload }]), { users: 2e6 }),
      'use generate or stream',
    );
    expect(payload).not.toHaveBeenCalled();
  });

  test('collect refuses a run that is too large by its mean, after a small part of it', () => {
    let made = 0;
    const journey = journeyOf([{ ...a, dropOff: 0.5, repeat: 4, payload: () => ({ n: made++ }) }]);
    expectRefusal(() => collect(journey, { users: 6e6, seed: 1 }), /makes about 1[12],000,000/);
    expect(made).toBeLessThan(20_000);
  });

  test('a run that fits is not refused for its first users, its faults or its users', () => {
    const limit = vi.spyOn(LIMITS, 'collectedEvents', 'get').mockReturnValue(10_000);
    onTestFinished(() => limit.mockRestore());
    const early = journeyOf([{ ...a, chance: ({ userIndex }) => (userIndex < 5_000 ? 1 : 0) }]);
    expect(collect(early, { users: 50_000 })).toHaveLength(5_000);
    const once = journeyOf([a]);
    expect(collect(once, { users: 12_000, faults: { drop: 0.5 } }).length).toBeLessThan(7_000);
    expect(collect(once, { users: 1e9, maxEvents: 9_000 })).toHaveLength(9_000);
  });

  test('a wait past the last Date is refused', () => {
    expectRefusal(() => collect(journeyOf([a, a], { timeSpan: 9e15 })), 'past the last valid Date');
  });
});

describe('advice fits the function', () => {
  const persona = definePersona({ id: 'hasty', traits: () => ({ byRate: 0.5 }) });
  const misspelt = ({ traits }) => traits.buyRate;
  const missing = 'It read traits.buyRate, which the persona does not have. Did you mean "byRate"?';
  const run = (step, options, runOptions) => () =>
    collect(journeyOf([step], options), { persona, ...runOptions });

  test.each([
    ['chance must return a number from 0 to 1, but returned undefined', { ...a, chance: misspelt }],
    ['chance must return a number from 0 to 1, but returned undefined', a, { chance: misspelt }],
    [
      'dropOff must return a number from 0 to 1, but returned NaN',
      { ...a, dropOff: (it) => 1 - misspelt(it) },
    ],
    [
      'weight must return a number of 0 or more, but returned undefined',
      { branch: [{ weight: misspelt, steps: [a] }] },
    ],
    ['nothing in place of the payload', { ...a, payload: misspelt }],
    ["nothing in place of the visit's state", a, { state: misspelt }],
  ])('a misspelt trait: %s (%#)', (message, step, options) => {
    expectRefusal(run(step, options), `${message}. ${missing}`);
    expect(run(step, options)).not.toThrow('To return an object');
  });

  test.each([
    [run({ ...a, chance: async () => 1 }), 'must be synchronous'],
    [
      run({ ...a, chance: ({ state }) => state.p }, { state: () => ({ cart: 1 }) }),
      'Its fields are ["cart"]',
    ],
    [
      run({ ...a, payload: (it) => misspelt(it).a }),
      /persona "hasty" replaces.*It has \["byRate"]/,
    ],
    [run(a, { state: () => {} }), "the visit's state. To return an object"],
    [
      run(a, {}, { persona: { id: 'p', traits: () => {} } }),
      "the user's traits. To return an object",
    ],
    [
      run(a, {}, { datasets: [{ id: 'd', count: 1, row: () => {} }] }),
      'the row. To return an object',
    ],
  ])('another wrong result (%#)', expectRefusal);
});
