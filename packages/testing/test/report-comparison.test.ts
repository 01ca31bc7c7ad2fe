import { defineJourney, InMemoryAdapter, SynodeError } from '@synode/core';
import { billing } from '@synode/fixtures';
import { renderReport } from '@synode/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ascending, histogram } from '../src/report/comparison/histogram.ts';
import { numberScale } from '../src/report/comparison/scales.ts';
import { points } from '../src/report/page/format.ts';

const dataOf = (html: string) => JSON.parse(/id="data">(.*?)<\/script>/s.exec(html)![1]);
const compared = (real, compareWith, options = {}) =>
  dataOf(renderReport(real, { ...options, compareWith })).comparison;

/** A user for each word, with an event for each letter. */
const spelling = (...words: string[]) =>
  words.flatMap((word, user) => [...word].map((name) => ({ name, userId: `u${user}` })));
const lines = ({ rows }) => rows.map(({ label, counts }) => `${label}: ${counts.join(' ')}`);
const used = (distribution) => lines(distribution).filter((line) => !line.endsWith(': 0 0'));
const range = (length: number) => Array.from({ length }, (_, index) => index);
const journey = (id: string, names: string, more = {}) =>
  defineJourney({ id, steps: [...names].map((event) => ({ event })), ...more });

describe('compareWith', () => {
  test('is an array or anything with events', () => {
    const adapter = new InMemoryAdapter();
    spelling('ab').forEach((event) => adapter.write(event));
    expect(lines(compared(spelling('a'), adapter).names)).toEqual(['a: 1 1', 'b: 0 1']);
  });

  test.each([
    [null, 'expected an array of events, or an object with one in "events", but got null'],
    [Promise.resolve([]), 'a promise. Await it first.'],
    [[{ name: 'a' }, { event: 'b' }], 'events[1] must be an object with a string "name"'],
  ])('is refused when wrong: %#', (compareWith, message) => {
    const render = () => renderReport([], { compareWith });
    expect(render).toThrow(SynodeError);
    expect(render).toThrow(/^renderReport: compareWith: /);
    expect(render).toThrow(message);
  });

  test('adds counts to the page, and changes nothing else in it', () => {
    const real = spelling('ab', 'a');
    const generated = [{ id: 'its-id', name: 'z', userId: 'its-user', sessionId: 'its-session' }];
    const html = renderReport(real, { compareWith: generated });
    const { comparison, ...rest } = dataOf(html);

    expect(comparison.users).toEqual([2, 1]);
    expect(rest).toEqual(dataOf(renderReport(real)));
    expect(html).not.toMatch(/its-(id|user|session)/);
    expect(renderReport(real, { compareWith: undefined })).toBe(renderReport(real));
  });
});

describe('funnels', () => {
  const real = spelling('abc', 'abc', 'ab', 'a');
  const generated = spelling('cba', 'cba', 'cb', 'c', 'abc');

  test.each([undefined, billing.journeys.subscription])(
    'follow the most common real path on both sides, if no journey has a funnel: %#',
    (journeys) => {
      const { funnels } = compared(real, generated, { journeys });
      expect(funnels.map(lines)).toEqual([['a: 4 3', 'b: 3 1', 'c: 2 1']]);
      expect(funnels[0]).toMatchObject({ id: '', totals: [4, 5] });
    },
  );

  test('follow each journey that has one, after those that it requires', () => {
    const journeys = [
      journey('first', 'cb'),
      journey('second', 'a', { requires: ['first'] }),
      billing.journeys.subscription,
    ];
    expect(compared(real, generated, { journeys }).funnels.map(lines)).toEqual([
      ['c: 2 5', 'b: 0 3'],
      ['a: 0 2'],
    ]);
  });
});

test('names are ranked by share and not by count, with those of one side', () => {
  const { names } = compared(spelling('aaaaaabbbr'), spelling('ggga'));
  expect(lines(names)).toEqual(['g: 0 3', 'a: 6 1', 'b: 3 0', 'r: 1 0']);
  expect(names.totals).toEqual([10, 4]);
});

describe('users', () => {
  const signingIn = [
    { name: 'a', anonymousId: 'v', sessionId: 's1' },
    { name: 'b', anonymousId: 'v', userId: 'u', sessionId: 's1' },
    { name: 'c', userId: 'u', sessionId: 's2' },
  ];

  test('stay one when they sign in, on either side', () => {
    const other = { name: 'a', userId: 'w', sessionId: 's3' };
    const { users, eventsPerUser, sessionsPerUser } = compared(signingIn, [...signingIn, other]);
    expect(users).toEqual([1, 2]);
    expect(lines(eventsPerUser)).toEqual(['1: 0 1', '3: 1 1']);
    expect(lines(sessionsPerUser)).toEqual(['1: 0 1', '2: 1 1']);
  });

  test('have their sessions compared only if both sides have some', () => {
    expect(compared(signingIn, spelling('a'))).not.toHaveProperty('sessionsPerUser');
    expect(compared(spelling('a'), signingIn)).not.toHaveProperty('sessionsPerUser');
  });

  test('start at their earliest timestamp, in UTC', () => {
    const at = (userId, timestamp) => ({ name: 'a', userId, timestamp });
    const { startHours, startWeekdays } = compared(
      [at('u', '2026-03-03T09:00Z'), at('u', '2026-03-01T23:59Z'), at('untimed', undefined)],
      [at('u', '2026-03-02T01:30+01:00'), at('w', 0)],
    );
    expect(used(startHours)).toEqual(['00:00: 0 2', '23:00: 1 0']);
    expect(used(startWeekdays)).toEqual(['Mon: 0 1', 'Thu: 0 1', 'Sun: 1 0']);
    expect([startHours.rows.length, startHours.totals]).toEqual([24, [1, 2]]);
  });
});

describe('waits', () => {
  const START = Date.UTC(2026, 0);
  const waiting = (...seconds: number[]) =>
    seconds.flatMap((wait, user) => [
      { name: 'b', userId: `u${user}`, timestamp: START + wait * 1_000 },
      { name: 'a', userId: `u${user}`, timestamp: START },
    ]);

  test('show a side that is slower, in bins that include their start', () => {
    const { pairs, pairTotals } = compared(waiting(1, 1.999, 2), waiting(8, 10));
    const [{ waits, ...pair }] = pairs.both.items;
    expect([pair, pairTotals]).toEqual([{ from: 'a', to: 'b', counts: [3, 2] }, [3, 2]]);
    expect(lines(waits)).toEqual([
      '1 s to under 2 s: 2 0',
      '2 s to under 4 s: 1 0',
      '4 s to under 8 s: 0 0',
      '8 s to under 15 s: 0 2',
    ]);
    expect(waits.medians).toEqual(['2 s', '8 s']);
  });

  test('need two timestamps in order, and a pair does not', () => {
    const { pairs } = compared([...waiting(5), { name: 'c', userId: 'u0' }], []);
    expect(pairs.real.items).toMatchObject([
      { from: 'b', to: 'a', counts: [1, 0], waits: { totals: [0, 0], rows: [] } },
      { from: 'a', to: 'c', counts: [1, 0], waits: { totals: [0, 0], rows: [] } },
    ]);
  });

  test('keep a rare pair of one side, however many common pairs there are', () => {
    const path = range(61).map((index) => ({ name: `e${index}` }));
    const twice = ['u', 'w'].flatMap((userId) => path.map((event) => ({ ...event, userId })));
    const { pairs } = compared(twice, [...twice, ...spelling('xy')]);
    expect([pairs.both.items.length, pairs.both.total, pairs.real.total]).toEqual([50, 60, 0]);
    expect(pairs.generated.items).toMatchObject([{ from: 'x', to: 'y', counts: [0, 1] }]);
  });
});

describe('payload fields', () => {
  const fieldsOf = (...sides: unknown[][]) => {
    const [real, generated] = sides.map((side) => side.map((payload) => ({ name: 'e', payload })));
    return compared(real, generated).fields;
  };
  const fieldOf = (...sides: unknown[][]) =>
    fieldsOf(...sides.map((side) => side.map((value) => ({ value })))).both.items[0];
  const paths = ({ items }) => items.map(({ path }) => path);

  test('tell a number from its text, and null from absent', () => {
    const field = fieldOf([12, 12, null, undefined], ['12', 12, NaN]);
    expect(field).toMatchObject({ event: 'e', path: 'value', events: [4, 3], absent: [1, 0] });
    expect(lines(field.numbers)).toEqual(['12: 2 1']);
    expect(lines(field.categories)).toEqual(['null: 1 0', '"12": 0 1', 'NaN: 0 1']);
    expect([field.numbers.totals, field.categories.totals]).toEqual([
      [3, 3],
      [3, 3],
    ]);
  });

  test('are grouped by the sides that have them', () => {
    const fields = fieldsOf([{ a: { b: 1 } }], [{ a: {}, 'a.b': 1 }, 'text']);
    expect([fields.both, fields.real, fields.generated].map(paths)).toEqual([
      ['a'],
      ['a.b'],
      ['"a.b"', '(payload)'],
    ]);
    expect(fields.real.items[0]).toMatchObject({ events: [1, 2], absent: [0, 2] });
  });

  test("count a list's length and each of its items, and its event once", () => {
    const [list, item] = fieldsOf([{ n: [1, 1, 2] }, { n: [] }], [{ n: [2] }]).both.items;
    expect(lines(list.categories)).toEqual([
      'a list of 1 item: 0 1',
      'a list of 3 items: 1 0',
      'a list of 0 items: 1 0',
    ]);
    expect(item).toMatchObject({ path: 'n[]', absent: [1, 0] });
    expect(lines(item.numbers)).toEqual(['1: 2 0', '2: 1 1']);
  });

  test('say that a list was cut, and cut a long value after counting it', () => {
    expect(lines(fieldOf([range(2_000)], [range(2_000)]).categories)).toEqual([
      'a list that was cut: 1 1',
    ]);
    const long = 'x'.repeat(300);
    expect(lines(fieldOf([`${long}a`], [`${long}b`]).categories)).toEqual([
      `"${long.slice(0, 199)}…: 1 0`,
      `"${long.slice(0, 199)}…: 0 1`,
    ]);
  });

  test('add up the rare values by the sides that have them', () => {
    const common = range(60).map((index) => `c${index % 20}`);
    const { categories } = fieldOf([...common, 'both', 'r1', 'r2'], [...common, 'both', 'g', 'g']);
    expect(lines(categories).slice(19)).toEqual([
      '"c19": 3 3',
      '1 other value: 1 1',
      '2 other values: 2 0',
      '1 other value: 0 2',
    ]);
  });

  test('are cut at 300 a group, with their number', () => {
    const payload = Object.fromEntries(range(310).map((index) => [`k${index}`, 1]));
    const { both, generated } = fieldsOf([payload], [{ ...payload, extra: 1 }]);
    expect([both.items.length, both.total, paths(generated)]).toEqual([300, 310, ['extra']]);
  });
});

describe('a histogram of numbers', () => {
  const binned = (...sides: [number[], number[]]) => {
    const sorted = ascending(sides);
    return histogram(sorted, numberScale(sorted));
  };

  test('shows a shift, in bins that an outlier does not widen', () => {
    const result = binned(
      [...range(200), 1e9],
      range(100).map((value) => value + 100),
    );
    expect(lines(result)).toEqual([
      ...range(20).map((bin) => `${10 * bin} to ${10 * bin + 9}: 10 ${bin < 10 ? 0 : 10}`),
      '200 or more: 1 0',
    ]);
    expect(result.medians).toEqual(['100', '149']);
  });

  test('has a decimal in the bin that starts with it', () => {
    const tenths = range(21).map((value) => value / 10);
    expect(lines(binned(tenths, [0.3])).slice(2, 4)).toEqual([
      '0.2 to under 0.3: 1 0',
      '0.3 to under 0.4: 1 1',
    ]);
  });

  test('has growing bins for a long tail', () => {
    expect(used(binned([...range(17).map((value) => value + 1), 700, 700], [3]))).toEqual([
      '1: 1 0',
      '2 to 4: 3 1',
      '5 to 9: 5 0',
      '10 to 19: 8 0',
      '500 to 999: 2 0',
    ]);
  });

  test('counts every value in a few bins, whatever the range', () => {
    const sideOf = (value) => fc.array(value, { maxLength: 60, size: 'max' });
    const sides = fc
      .constantFrom(
        fc.double({ noNaN: true, noDefaultInfinity: true }),
        fc.double({ noNaN: true, noDefaultInfinity: true, min: 0 }),
        fc.double({ noNaN: true, min: 1, max: 1 + 1e-13 }),
        fc.double({ noNaN: true, min: 0, max: 1e-320 }),
        fc.maxSafeInteger(),
        fc.nat(40).map((value) => 1e18 + 128 * value),
      )
      .chain((value) => fc.tuple(sideOf(value), sideOf(value)));
    fc.assert(
      fc.property(sides, ([real, generated]) => {
        const result = binned(real, generated);
        const total = (side) => result.rows.reduce((sum, { counts }) => sum + counts[side], 0);
        expect([total(0), total(1)]).toEqual([real.length, generated.length]);
        expect(result.rows.length).toBeLessThanOrEqual(28);
        expect(JSON.stringify(result)).not.toMatch(/NaN|Infinity|∞/);
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

test.each([
  [[1, 3], [4, 6], '+25.0'],
  [[2, 1], [3, 3], '−33.3'],
  [[1, 2], [3, 6], '0'],
  [[0, 1], [10, 10_000], '<0.1'],
  [[1, 0], [2, 0], '–'],
])('%j of %j differ by %s points', (parts, wholes, text) => {
  expect(points(parts, wholes)).toBe(text);
});
