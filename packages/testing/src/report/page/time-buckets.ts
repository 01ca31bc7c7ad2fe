import { DAY, HOUR, MINUTE, SECOND } from './format.ts';
import type { PageEvent } from './unpack.ts';

/** With fewer, one event would fill the chart. */
const MIN_BUCKETS = 20;
const MAX_BUCKETS = 60;
const WIDTHS = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500],
  ...[1, 2, 5, 10, 15, 30].map((count) => count * SECOND),
  ...[1, 2, 5, 10, 15, 30].map((count) => count * MINUTE),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 14, 28].map((count) => count * DAY),
];

export interface Bucket {
  start: number;
  events: PageEvent[];
}

/** The shortest round span of time that is no shorter than `least`. */
export const roundSpan = (least: number): number =>
  WIDTHS.find((round) => round >= least) ?? Math.ceil(least / DAY) * DAY;

/** The first and last timestamp, if any event has one. */
export function timeRange(events: readonly PageEvent[]): [number, number] | undefined {
  let [first, last] = [Infinity, -Infinity];
  for (const { time } of events) {
    if (time === null) continue;
    first = Math.min(first, time);
    last = Math.max(last, time);
  }
  return first <= last ? [first, last] : undefined;
}

/** Sorts events into spans of one round width that start on a round time. */
export function timeBuckets(
  events: readonly PageEvent[],
  [first, last]: [number, number],
): { width: number; buckets: Bucket[] } {
  const width = roundSpan((last - first) / (MAX_BUCKETS - 1));
  const origin = Math.floor(first / width) * width;
  const indexOf = (time: number): number => Math.floor((time - origin) / width);
  const buckets = Array.from(
    { length: Math.max(indexOf(last) + 1, MIN_BUCKETS) },
    (_, index): Bucket => ({
      start: origin + index * width,
      events: [],
    }),
  );
  for (const event of events) {
    if (event.time !== null) buckets[indexOf(event.time)]?.events.push(event);
  }
  return { width, buckets };
}
