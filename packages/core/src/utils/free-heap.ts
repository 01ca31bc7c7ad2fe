import { isNode } from './is-node.ts';

const MB = 2 ** 20;
/** Above this share of the old generation, V8 soon ends the process. */
const FULL = 0.85;
/** One collection can move every young object to the old generation, and they must fit too. */
const FULL_WITH_YOUNG = 0.9;
/** The part of V8's heap limit that holds only new objects. Node 24 has the largest. */
const YOUNG_GENERATION = { usual: 48 * MB, largest: 192 * MB };
const SIZE_FLAG = /^.*--max[-_]old[-_]space[-_]size=(\d+)/s;

/** How many more bytes Node's heap can safely hold. It is below 0 when the heap is nearly full. */
export function freeHeap(): number {
  // Not imported, so that core still bundles for a browser.
  if (!isNode) return Infinity;
  const v8 = process.getBuiltinModule('node:v8');
  let [old, young] = [0, 0];
  for (const space of v8.getHeapSpaceStatistics()) {
    if (space.space_name === 'new_space') young += space.space_used_size;
    else old += space.space_used_size;
  }
  const limit = oldGenerationLimit(v8.getHeapStatistics().heap_size_limit);
  // The young generation grows only as objects outlive it, so what it has beyond that is garbage.
  const surviving = Math.min(young, old);
  return Math.min(limit * FULL - old, limit * FULL_WITH_YOUNG - old - surviving);
}

/** V8 reports only the sum of both generations. In a heap of the default size, `FULL` covers the error. */
function oldGenerationLimit(heapLimit: number): number {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  const young = heapLimit - Number(SIZE_FLAG.exec(flags)?.[1]) * MB;
  // A program can change NODE_OPTIONS for its children, and the flag is then not its own.
  const isOwnFlag = young > 0 && young <= YOUNG_GENERATION.largest;
  return heapLimit - (isOwnFlag ? young : YOUNG_GENERATION.usual);
}
