import { isNode } from './is-node.ts';

/** Above this share of the heap, V8 soon ends the process. */
const FULL_HEAP = 0.85;
/** The part of V8's heap limit that holds only new objects. */
const YOUNG_GENERATION = 48 * 2 ** 20;

/** How many more bytes Node's heap can safely hold. It is below 0 when the heap is nearly full. */
export function freeHeap(): number {
  // Not imported, so that core still bundles for a browser.
  if (!isNode) return Infinity;
  const v8 = process.getBuiltinModule('node:v8');
  const used = v8
    .getHeapSpaceStatistics()
    .reduce(
      (sum, space) => sum + (space.space_name === 'new_space' ? 0 : space.space_used_size),
      0,
    );
  return (v8.getHeapStatistics().heap_size_limit - YOUNG_GENERATION) * FULL_HEAP - used;
}
