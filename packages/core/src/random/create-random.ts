import { show } from '../errors/show.ts';
import { SynodeError } from '../errors/synode-error.ts';
import { checkValue } from '../options/check-options.ts';
import { isRecord } from '../values/guards.ts';
import { standardNormal } from './distributions.ts';
import { drawWeighted } from './draw-weighted.ts';
import { Key, keyOf } from './key.ts';
import type { Random } from './random.ts';
import { rootKey, type Seed, seedRule } from './seed.ts';
import { uuidOf } from './uuid.ts';
import { Xoshiro } from './xoshiro.ts';

const RANDOM = keyOf('random');

/** Makes a `Random` outside a run. The same seed gives the same values, in the same order. */
export function createRandom(seed: Seed): Random {
  checkValue('createRandom: the seed', seed, seedRule);
  return randomOver(new Xoshiro().derive(rootKey(seed), RANDOM));
}

function refuse(method: string, needs: string, ...given: unknown[]): never {
  const shown = given.map((value) => show(value)).join(' and ');
  throw new SynodeError(`random.${method} needs ${needs}, but got ${shown}.`);
}

const isList = (value: unknown): boolean => Array.isArray(value);

/** The `Random` that draws from `generator`, whatever key that is given later. */
export function randomOver(generator: Xoshiro): Random {
  function sample<T>(list: readonly T[], count: number): T[] {
    if (!isList(list) || !Number.isInteger(count) || count < 0 || count > list.length) {
      refuse('sample', 'a list and a count from 0 to its length', list, count);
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
      refuse('weighted', '{ value: weight } or [[value, weight], …]', choices);
    }
    const pairs = choices as [unknown, number][];
    const weights = pairs.map(([, weight]) => weight);
    return pairs[drawWeighted(weights, generator)]?.[0];
  }

  return {
    next: () => generator.fraction(),
    int(min, max) {
      if (!Number.isSafeInteger(min) || !Number.isSafeInteger(max) || min > max) {
        refuse('int', 'two whole numbers, the smaller first', min, max);
      }
      return min + generator.below(max - min + 1);
    },
    float(min, max) {
      if (!Number.isFinite(min) || !Number.isFinite(max) || min > max) {
        refuse('float', 'two finite numbers, the smaller first', min, max);
      }
      return min + generator.fraction() * (max - min);
    },
    chance(probability) {
      if (!Number.isFinite(probability) || probability < 0 || probability > 1) {
        refuse('chance', 'a probability from 0 to 1', probability);
      }
      return generator.fraction() < probability;
    },
    pick<T>(list: readonly T[]) {
      if (!Array.isArray(list) || list.length === 0)
        refuse('pick', 'a list with an item in it', list);
      return list[generator.below(list.length)] as T;
    },
    weighted: weighted as Random['weighted'],
    shuffle: (list) =>
      isList(list) ? sample(list, list.length) : refuse('shuffle', 'a list', list),
    sample,
    normal(mean = 0, deviation = 1) {
      if (!Number.isFinite(mean) || !Number.isFinite(deviation) || deviation < 0) {
        refuse('normal', 'a mean and a standard deviation of 0 or more', mean, deviation);
      }
      return mean + deviation * standardNormal(generator);
    },
    uuid: () =>
      uuidOf(new Key().set(generator.word(), generator.word(), generator.word(), generator.word())),
  };
}
