import { createRandom, SynodeError } from '@synode/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Key, keyOf } from '../src/random/key.ts';
import { exp, log } from '../src/random/portable-math.ts';
import { Xoshiro } from '../src/random/xoshiro.ts';
import { ascending, mean, zScore } from './support/helpers.ts';

function many(draw, count = 20_000) {
  const random = createRandom('many');
  return Array.from({ length: count }, () => draw(random));
}

test('the generator gives the reference output of xoshiro128**', () => {
  const generator = new Xoshiro().set(1, 2, 3, 4);
  expect(Array.from({ length: 10 }, () => generator.word() >>> 0)).toEqual([
    11520, 0, 5927040, 70819200, 2031721883, 1637235492, 1287239034, 3734860849, 3729100597,
    4258142804,
  ]);
});

const WORDS = ['a', 'b', 'c', 'd'];

/** The bit of the keys that strays furthest from differing in half of the pairs. */
function worstBit(pairs) {
  const scores = WORDS.flatMap((word) =>
    Array.from({ length: 32 }, (_, place) =>
      zScore(pairs, ([x, y]) => ((x[word] ^ y[word]) >>> place) & 1, 0.5),
    ),
  );
  return Math.max(...scores);
}

test.each([0, 1, 15, 31, 32, 45])('bit %i of an index flips half of the derived key', (bit) => {
  const [parent, label] = [keyOf('parent'), keyOf('label')];
  const pairs = Array.from({ length: 2_000 }, (_, i) =>
    [i, i + 2 ** bit].map((index) => new Key().derive(parent, label, index)),
  );
  expect(worstBit(pairs)).toBeLessThan(5);
});

test.each(WORDS)("one bit of a parent's word %s flips half of the derived key", (word) => {
  const label = keyOf('label');
  for (const bit of [0, 13, 31]) {
    const pairs = Array.from({ length: 2_000 }, (_, i) => {
      const parents = [keyOf(`${i}`), keyOf(`${i}`)];
      parents[1][word] ^= 1 << bit;
      return parents.map((parent) => new Key().derive(parent, label));
    });
    expect(worstBit(pairs)).toBeLessThan(5);
  }
});

test('the portable log and exp agree with the built-in ones', () => {
  fc.assert(
    fc.property(fc.double({ min: 1e-30, max: 30, noNaN: true }), (x) => {
      expect(log(x)).toBeCloseTo(Math.log(x), 12);
      expect(exp(x - 15) / Math.exp(x - 15)).toBeCloseTo(1, 13);
    }),
    { seed: 1 },
  );
});

test("7 and '7' are one seed, and 8 is another", () => {
  expect(createRandom(7).uuid()).toBe(createRandom('7').uuid());
  expect(createRandom(7).uuid()).not.toBe(createRandom(8).uuid());
});

test('int covers both ends evenly', () => {
  const values = many(({ int }) => int(-2, 2));
  expect(ascending([...new Set(values)])).toEqual([-2, -1, 0, 1, 2]);
  for (const n of [-2, 0, 2]) expect(zScore(values, (v) => v === n, 0.2)).toBeLessThan(4);
});

test.each([3 * 2 ** 29, 2 ** 31 - 1, 2 ** 31, 3 * 2 ** 30])(
  'int favours no third of a range of %i numbers',
  (size) => {
    const values = many(({ int }) => int(0, size - 1));
    expect(values.every((v) => Number.isInteger(v) && v >= 0 && v < size)).toBe(true);
    expect(zScore(values, (v) => v < size / 3, 1 / 3)).toBeLessThan(4);
  },
);

test('int reaches odd and even numbers in a range of more than 32 bits', () => {
  expect(
    zScore(
      many(({ int }) => int(0, 2 ** 50)),
      (v) => v % 2,
      0.5,
    ),
  ).toBeLessThan(4);
});

test('next and float are uniform within their bounds', () => {
  expect(
    zScore(
      many(({ next }) => next()),
      (v) => v < 0.25,
      0.25,
    ),
  ).toBeLessThan(4);
  const values = many(({ float }) => float(10, 20));
  expect(values.every((v) => v >= 10 && v < 20)).toBe(true);
  expect(zScore(values, (v) => v > 19, 0.1)).toBeLessThan(4);
});

test('chance, pick and weighted keep their odds', () => {
  expect(
    zScore(
      many(({ chance }) => chance(0.3)),
      Boolean,
      0.3,
    ),
  ).toBeLessThan(4);
  expect(
    zScore(
      many(({ pick }) => pick(['a', 'b', 'c'])),
      (v) => v === 'c',
      1 / 3,
    ),
  ).toBeLessThan(4);
  const plans = many(({ weighted }) => weighted({ never: 0, free: 8, pro: 2 }));
  expect(zScore(plans, (v) => v === 'pro', 0.2)).toBeLessThan(4);
  expect(plans).not.toContain('never');
  expect(
    zScore(
      many(({ weighted }) =>
        weighted([
          [true, 0.1],
          [false, 0.3],
        ]),
      ),
      Boolean,
      0.25,
    ),
  ).toBeLessThan(4);
});

test('shuffle gives every order equally often and leaves its input alone', () => {
  const list = Object.freeze(['a', 'b', 'c']);
  const orders = many(({ shuffle }) => shuffle(list).join(''));
  for (const order of ['abc', 'acb', 'bac', 'bca', 'cab', 'cba']) {
    expect(zScore(orders, (v) => v === order, 1 / 6)).toBeLessThan(4);
  }
});

test('sample takes no item twice, and each as often', () => {
  const samples = many(({ sample }) => sample([0, 1, 2, 3, 4], 3));
  expect(samples.every((items) => new Set(items).size === 3)).toBe(true);
  for (const n of [0, 4])
    expect(zScore(samples, (items) => items.includes(n), 0.6)).toBeLessThan(4);
});

test('normal has the given mean and standard deviation', () => {
  const values = many(({ normal }) => normal(100, 15));
  expect(mean(values)).toBeCloseTo(100, 0);
  expect(zScore(values, (v) => Math.abs(v - 100) < 15, 0.6827)).toBeLessThan(4);
  expect(
    zScore(
      many(({ normal }) => normal()),
      (v) => v > 2,
      0.02275,
    ),
  ).toBeLessThan(4);
});

test('uuid has the shape of version 4', () => {
  for (const id of many(({ uuid }) => uuid(), 200)) {
    expect(id).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
  }
});

test.each([
  ['int', [5, 1], /random.int needs .* but got 5 and 1/],
  ['int', [0.5, 2], /whole numbers/],
  ['float', [0, NaN], /NaN/],
  ['chance', [30], /from 0 to 1, but got 30/],
  ['pick', [[]], /a list with an item/],
  ['pick', [undefined], /got undefined/],
  ['weighted', [{ a: 0 }], /at least one above 0/],
  ['weighted', [{ a: 2, b: -1 }], /\[2, -1\]/],
  ['weighted', [['a', 'b']], /\[\[value, weight\]/],
  ['shuffle', ['abc'], /random.shuffle needs a list/],
  ['sample', [[1], 2], /from 0 to its length/],
  ['normal', [0, -1], /standard deviation/],
])('%s refuses %j', (method, args, message) => {
  const call = () => createRandom(1)[method](...args);
  expect(call).toThrow(SynodeError);
  expect(call).toThrow(message);
});

test.each([undefined, NaN, '', {}])('createRandom refuses the seed %j', (seed) => {
  expect(() => createRandom(seed)).toThrow(/finite number or a non-empty string/);
});
