import v8 from 'node:v8';
import { afterEach, expect, test, vi } from 'vitest';
import { freeHeap } from '../src/utils/free-heap.ts';

const MB = 2 ** 20;

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

/** Sizes are in MB, as Node 20 and 24 report them. */
function isFull({ flags = '', limit, old, young = 0 }) {
  vi.stubEnv('NODE_OPTIONS', flags);
  vi.spyOn(v8, 'getHeapStatistics').mockReturnValue({ heap_size_limit: limit * MB });
  vi.spyOn(v8, 'getHeapSpaceStatistics').mockReturnValue([
    { space_name: 'old_space', space_used_size: old * MB },
    { space_name: 'new_space', space_used_size: young * MB },
  ]);
  return freeHeap() < 0;
}

test.each([
  ['Node 20', '--max-old-space-size=256', 304],
  ['Node 24', '--max-old-space-size=256', 448],
  ['two flags', '--max-old-space-size=300 --max_old_space_size=256', 448],
  ['no flag', '', 304],
  ["a child's larger flag", '--max-old-space-size=8192', 304],
  ["a child's smaller flag", '--max-old-space-size=32', 304],
])('a heap of 256 MB is full at 220 MB, and not at 210: %s', (_, flags, limit) => {
  expect([210, 220].map((old) => isFull({ flags, limit, old }))).toEqual([false, true]);
});

test('a heap is full if its young objects would not fit among the old ones', () => {
  expect([1, 16].map((young) => isFull({ limit: 112, old: 50, young }))).toEqual([false, true]);
});

test('young garbage does not fill a heap that holds little', () => {
  expect(isFull({ flags: '--max-old-space-size=64', limit: 256, old: 15, young: 64 })).toBe(false);
});
