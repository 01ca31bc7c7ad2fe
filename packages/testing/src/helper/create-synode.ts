import type { Seed } from '@synode/core';
import { checkValue, seedRule } from '@synode/core/internal';
import { helperFor } from './helper-for.ts';
import type { Synode } from './synode.ts';

/** Makes the `synode` helper anywhere: in `beforeAll`, in a script or in another runner. */
export function createSynode(seed: Seed): Synode {
  checkValue('createSynode: the seed', seed, seedRule);
  return helperFor(seed, {});
}
