import { collect } from '@synode/core';
import { describe, expect, test } from 'vitest';
import { gaps, groupBy, journeyOf, names, usersOf, zScore } from './support/helpers.ts';

const run = (steps, options) => collect(journeyOf(steps, options), { seed: 1, users: 30 });

describe('a wait or a count that is a function', () => {
  const withAll = (wrap) => {
    const [span, count] = [wrap({ min: 1, max: 9_000 }), wrap({ min: 0, max: 3 })];
    const steps = [
      { event: 'a', repeat: count },
      { timeSpan: span, repeat: wrap(2), steps: [{ event: 'b', chance: 0.5, timeSpan: wrap(7) }] },
    ];
    return run(steps, { timeSpan: span, sessionGap: span, sessions: count, chance: 0.9 });
  };

  test('gives what its result would, whatever it draws', () => {
    const drawing =
      (value) =>
      ({ random }) => (random.shuffle([1, 2, 3]), value);
    expect(withAll(drawing)).toEqual(withAll((value) => value));
  });

  test('has new randomness on each call', () => {
    const drawn = [];
    const one = ({ random }) => (drawn.push(random.next()), 1);
    const step = { event: 'a', repeat: one };
    run([step, step], { timeSpan: one, sessions: one, sessionGap: one });
    expect(new Set(drawn).size).toBe(30 * 5);
  });

  test('reads the context', () => {
    const persona = { id: 'p', traits: ({ userIndex }) => ({ visits: userIndex + 1 }) };
    const journey = journeyOf([{ event: 'a', repeat: ({ state }) => state.items }], {
      persona,
      state: () => ({ items: 3, wait: 0 }),
      timeSpan: ({ state }) => (state.wait += 10),
      sessions: ({ traits }) => traits.visits,
      sessionGap: ({ traits }) => traits.visits * 1_000,
    });
    expect(usersOf(journey, { users: 2 }).map(gaps)).toEqual([
      [10, 20],
      [10, 20, 2_000, 10, 20],
    ]);
  });

  test.each([
    [
      { repeat: () => 1.5 },
      'repeat must return a whole number of 0 or more, or { min, max }, but returned 1.5',
    ],
    [{ repeat: () => ({ min: 2, max: 1 }) }, 'What repeat returned: min is 2, above max of 1'],
    [{ timeSpan: () => -1 }, 'timeSpan must return milliseconds, 0 or more'],
    [
      { timeSpan: ({ state }) => state.wiat },
      'It read state.wiat, which the state does not have. Did you mean "wait"?',
    ],
    [{ timeSpan: ({ now }) => now }, 'but returned Date('],
    [{ timeSpan: async () => 1 }, 'must be synchronous'],
  ])('is refused if its result is wrong (%#)', (options, message) => {
    expect(() => run([{ event: 'a', ...options }], { state: () => ({ wait: 1 }) })).toThrow(
      message,
    );
  });
});

test('odds may be booleans, or functions that return them', () => {
  for (const odds of [(value) => value, (value) => () => value]) {
    const branch = [false, true].map((value) => ({
      weight: odds(value),
      steps: [{ event: `${value}` }],
    }));
    const steps = [
      { event: 'skipped', chance: odds(false) },
      { branch, chance: odds(true), dropOff: odds(false) },
      { event: 'left', dropOff: odds(true) },
    ];
    expect(names(run(steps, { chance: odds(true) }))).toEqual(Array(30).fill('true'));
    expect(run(steps, { chance: odds(false) })).toEqual([]);
  }
});

describe('quantiles', () => {
  const waits = (quantiles) =>
    groupBy(run([{ event: 'a', repeat: 700, timeSpan: { quantiles } }])).flatMap(gaps);

  test('are those of the waits, which are even in between', () => {
    const drawn = waits([100, 1_000, 5_000, 5_000, 900_000]);
    const shares = [
      [550, 0.125],
      [1_000, 0.25],
      [4_999, 0.5],
      [5_000, 0.75],
      [452_500, 0.875],
    ];
    for (const [limit, share] of shares) {
      expect(zScore(drawn, (wait) => wait <= limit, share)).toBeLessThan(4);
    }
    expect(drawn.filter((wait) => !Number.isInteger(wait) || wait < 100 || wait > 900_000)).toEqual(
      [],
    );
  });

  test('that are undefined count as not given', () => {
    const step = (more) => ({ event: 'a', repeat: 3, timeSpan: { min: 1, max: 900, ...more } });
    expect(run([step({ quantiles: undefined })])).toEqual(run([step()]));
  });

  test('may be one value', () => {
    expect(new Set(waits([40]))).toEqual(new Set([40]));
  });

  test.each([
    [{ quantiles: [] }, 'quantiles must be a non-empty array in which each item is milliseconds'],
    [{ quantiles: [1, NaN] }, 'quantiles must be'],
    [{ quantiles: [1, 9, 5] }, 'quantiles[2] is 5, below the one before it'],
    [{ quantiles: [1, 2], max: 3 }, 'unknown option "max"'],
  ])('%j is refused', (timeSpan, message) => {
    expect(() => journeyOf([{ event: 'a', timeSpan }])).toThrow(message);
  });
});
