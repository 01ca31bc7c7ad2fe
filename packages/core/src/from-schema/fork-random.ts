import { randomOver } from '../random/create-random.ts';
import { keyOf } from '../random/key.ts';
import type { Random } from '../random/random.ts';
import { keyOfUuid } from '../random/uuid.ts';
import { Xoshiro } from '../random/xoshiro.ts';

/** Draws from `parent` once, and then gives an independent generator for each label. */
export function forkRandom(parent: Random): (label: string) => Random {
  const key = keyOfUuid(parent.uuid());
  return (label) => randomOver(new Xoshiro().derive(key, keyOf(label)));
}
