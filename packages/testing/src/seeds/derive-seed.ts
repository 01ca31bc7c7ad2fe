import { createRandom } from '@synode/core/internal';

/** A short seed that is fixed by `parts`. Users' data depends on every byte of this, for good. */
export function deriveSeed(...parts: readonly (string | number | readonly string[])[]): string {
  // The last twelve digits of a UUID are all random.
  return createRandom(JSON.stringify(parts)).uuid().slice(-12);
}
