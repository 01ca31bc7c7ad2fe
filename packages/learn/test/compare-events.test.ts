import { collect } from '@synode/core';
import { shop } from '@synode/fixtures';
import { compareEvents } from '@synode/learn';
import { describe, expect, test } from 'vitest';
import { logOf, payloadLog } from './support/logs.ts';

const NO_CASES = { sequences: [], lengths: [], gaps: [], payloads: [] };
const paths = (...lines) => logOf(lines.length, (_, index) => lines[index].split(' '));

test('a log is at no distance from itself', () => {
  const log = collect(shop.journeys, { users: 200, seed: 1 });
  expect(compareEvents(log, { events: log })).toEqual({
    sequences: 0,
    lengths: 0,
    gaps: 0,
    payloads: 0,
    worst: NO_CASES,
  });
});

test('logs with nothing in common are at the greatest distance', () => {
  const send = (names, key) =>
    logOf(30, () => names.map((name) => ({ name, payload: { [key]: 1 } })));
  expect(compareEvents(send(['a', 'b'], 'x'), send(['c', 'd', 'e'], 'y'))).toMatchObject({
    sequences: 1,
    lengths: 1,
    gaps: 1,
    payloads: 1,
  });
});

test('sequences are the shares of three names in a row, padded at both ends', () => {
  // "a" has 3 of them and "a b" has 4, of which they share the first.
  const { sequences, worst } = compareEvents(paths('a'), paths('a', 'a b'));
  expect(sequences).toBeCloseTo(3 / 7, 10);
  expect(worst.sequences).toHaveLength(5);
  expect(worst.sequences[0]).toEqual({ names: [null, 'a', null], real: 1 / 3, generated: 1 / 7 });
});

test('lengths are the largest difference in the share of users with at most so many events', () => {
  const { lengths, worst } = compareEvents(
    paths('a', 'a a', 'a a', 'a a a'),
    paths('a a', 'a a a', 'a a a', 'a a a'),
  );
  expect(lengths).toBe(0.5);
  expect(worst.lengths).toEqual([
    { events: 2, real: 0.75, generated: 0.25 },
    { events: 1, real: 0.25, generated: 0 },
  ]);
});

describe('gaps', () => {
  const withWaits = (users, waits) =>
    logOf(users, () => ['a', ...Object.entries(waits).map(([name, wait]) => ({ name, wait }))]);

  test('are compared within each pair of names, where pooled waits would be equal', () => {
    const { gaps, worst } = compareEvents(
      withWaits(20, { b: 1, c: 9, d: 5, e: 5 }),
      withWaits(20, { b: 9, c: 1, d: 5, e: 5 }),
    );
    expect(gaps).toBe(0.5);
    expect(worst.gaps).toEqual([
      { from: 'a', to: 'b', distance: 1 },
      { from: 'b', to: 'c', distance: 1 },
    ]);
  });

  test('leave out a pair that a side has under 20 times, unless all are that rare', () => {
    const mixed = (wait) => logOf(39, (_, index) => ['a', index < 20 ? 'b' : { name: 'c', wait }]);
    expect(compareEvents(mixed(1), mixed(9)).gaps).toBe(0);
    expect(compareEvents(withWaits(3, { b: 1 }), withWaits(3, { b: 9 })).gaps).toBe(1);
  });

  test('are not 0 if only one side has any', () => {
    expect(compareEvents(paths('a b'), paths('a')).gaps).toBe(1);
  });
});

describe('payloads', () => {
  const base = (index) => ({
    plan: index % 2 ? 'pro' : 'free',
    price: index,
    member: true,
    items: [{ size: 'large' }],
    contact: `person${index}@shop.test`,
    orderId: `a-${index}`,
  });
  const compare = (change) =>
    compareEvents(
      payloadLog(100, (_, index) => base(index)),
      payloadLog(100, (_, index) => ({ ...base(index), ...change(index) })),
    );

  test.each([
    ['plan', () => ({ plan: 'pro' }), 0.5],
    ['price', (index) => ({ price: index + 25 }), 0.25],
    ['price', (index) => ({ price: String(index) }), 1],
    ['member', (index) => ({ member: index < 10 ? undefined : true }), 0.1],
    ['items[].size', () => ({ items: [{ size: 'small' }] }), 1],
    ['items', () => ({ items: [{ size: 'large' }, { size: 'large' }] }), 1],
    ['contact', (index) => ({ contact: `word${index}` }), 1],
    ['extra', () => ({ extra: 1 }), 1],
  ])('find a change in %s', (field, change, distance) => {
    const { payloads, worst } = compare(change);
    expect(worst.payloads).toEqual([
      { event: 'sent', field, distance: expect.closeTo(distance, 10) },
    ]);
    expect(payloads).toBeGreaterThan(distance / 20);
    expect(payloads).toBeLessThan(distance);
  });

  test('compare amounts that are text by their size', () => {
    const prices = (least) =>
      payloadLog(100, (_, index) => ({ price: (least + index).toFixed(2) }));
    expect(compareEvents(prices(10), prices(40)).payloads).toBeCloseTo(0.3, 10);
  });

  test('do not count other dates as a difference', () => {
    const on = (day) => payloadLog(100, () => ({ day, at: Date.parse(day), date: new Date(day) }));
    expect(compareEvents(on('2026-03-01'), on('2027-01-01')).payloads).toBe(0);
  });

  test('compare ids and personal data by their kind alone', () => {
    expect(
      compare((index) => ({ contact: `other${index}@example.com`, orderId: 'b' })).payloads,
    ).toBe(0);
  });
});

test('a side that cannot be compared is named', () => {
  expect(() => compareEvents(paths('a'), [])).toThrow(
    'compareEvents, generated: there are no events.',
  );
  expect(() => compareEvents([{ name: 'a' }], paths('a'))).toThrow(
    'compareEvents, real: 1 of 1 events have no userId',
  );
});
