import { checkValue } from '../diagnostics/check-options.ts';
import { SynodeError } from '../synode-error.ts';
import { show } from '../utils/format.ts';
import { isRecord } from '../utils/guards.ts';
import { drawWeighted, standardNormal } from './distributions.ts';
import { Key, keyOf } from './key.ts';
import { rootKey, type Seed, seedRule } from './seed.ts';
import { uuidOf } from './uuid.ts';
import { Xoshiro } from './xoshiro.ts';

/** Seeded random values. A wrong argument throws. */
export interface Random {
  /** A number from 0 up to but not including 1. */
  next: () => number;
  /** A whole number from `min` to `max`, both included. */
  int: (min: number, max: number) => number;
  /** A number from `min` up to but not including `max`. */
  float: (min: number, max: number) => number;
  /** `true` with the given probability, from 0 to 1. */
  chance: (probability: number) => boolean;
  /** One item of a list. */
  pick: <const T>(list: readonly T[]) => T;
  /** A key of `{ free: 8, pro: 2 }`, or a value of `[[value, weight], …]`, as likely as its weight. */
  weighted: {
    <const T>(choices: readonly (readonly [value: T, weight: number])[]): T;
    <K extends string | number>(choices: Readonly<Record<K, number>>): `${K}`;
  };
  /** A copy of a list, in random order. */
  shuffle: <T>(list: readonly T[]) => T[];
  /** `count` items of a list, none taken twice, in random order. */
  sample: <T>(list: readonly T[], count: number) => T[];
  /** A draw from a bell curve. The defaults are 0 and 1. */
  normal: (mean?: number, standardDeviation?: number) => number;
  /** A version 4 UUID. */
  uuid: () => string;
}

const RANDOM = keyOf('random');

/**
 * Makes a `Random` outside a run. The same seed gives the same values, in the same order.
 *
 * @example
 * ```ts
 * import { createRandom } from '@synode/core';
 *
 * const random = createRandom('prices');
 * console.log(random.int(5, 400), random.weighted({ free: 8, pro: 2 }));
 * ```
 */
export function createRandom(seed: Seed): Random {
  checkValue('createRandom: the seed', seed, seedRule);
  return randomOver(new Xoshiro().derive(rootKey(seed), RANDOM));
}

function throwBadArguments(method: string, needs: string, ...given: unknown[]): never {
  const shown = given.map((value) => show(value)).join(' and ');
  throw new SynodeError(`random.${method} needs ${needs}, but got ${shown}.`);
}

const isList = (value: unknown): boolean => Array.isArray(value);

/** The `Random` that draws from `generator`, whatever key that is given later. */
export function randomOver(generator: Xoshiro): Random {
  function sample<T>(list: readonly T[], count: number): T[] {
    if (!isList(list) || !Number.isInteger(count) || count < 0 || count > list.length) {
      throwBadArguments('sample', 'a list and a count from 0 to its length', list, count);
    }
    // Fisher-Yates that records only its swaps, so three of a million rows cost three steps.
    const moved = new Map<number, number>();
    return Array.from({ length: count }, (_, place) => {
      const other = generator.int(place, list.length - 1);
      const item = list[moved.get(other) ?? other] as T;
      moved.set(other, moved.get(place) ?? place);
      return item;
    });
  }

  function weighted(choices: unknown): unknown {
    if (isRecord(choices)) {
      return Object.keys(choices)[drawWeighted(Object.values(choices) as number[], generator)];
    }
    if (!Array.isArray(choices) || !choices.every(isList)) {
      throwBadArguments('weighted', '{ value: weight } or [[value, weight], …]', choices);
    }
    const pairs = choices as [unknown, number][];
    const weights = pairs.map(([, weight]) => weight);
    return pairs[drawWeighted(weights, generator)]?.[0];
  }

  return {
    next: () => generator.fraction(),
    int(min, max) {
      if (!Number.isSafeInteger(min) || !Number.isSafeInteger(max) || min > max) {
        throwBadArguments('int', 'two whole numbers, the smaller first', min, max);
      }
      return min + generator.below(max - min + 1);
    },
    float(min, max) {
      if (!Number.isFinite(min) || !Number.isFinite(max) || min > max) {
        throwBadArguments('float', 'two finite numbers, the smaller first', min, max);
      }
      return min + generator.fraction() * (max - min);
    },
    chance(probability) {
      if (!Number.isFinite(probability) || probability < 0 || probability > 1) {
        throwBadArguments('chance', 'a probability from 0 to 1', probability);
      }
      return generator.fraction() < probability;
    },
    pick<T>(list: readonly T[]) {
      if (!Array.isArray(list) || list.length === 0)
        throwBadArguments('pick', 'a list with an item in it', list);
      return list[generator.below(list.length)] as T;
    },
    weighted: weighted as Random['weighted'],
    shuffle: (list) =>
      isList(list) ? sample(list, list.length) : throwBadArguments('shuffle', 'a list', list),
    sample,
    normal(mean = 0, deviation = 1) {
      if (!Number.isFinite(mean) || !Number.isFinite(deviation) || deviation < 0) {
        throwBadArguments(
          'normal',
          'a mean and a standard deviation of 0 or more',
          mean,
          deviation,
        );
      }
      return mean + deviation * standardNormal(generator);
    },
    uuid: () =>
      uuidOf(new Key().set(generator.word(), generator.word(), generator.word(), generator.word())),
  };
}
