import type { EventLike } from './event-like.ts';
import type { Event } from './event.ts';

/** Registered, so that the ESM and CJS builds share it. */
const EARLIER_ORDER = Symbol.for('synode.orderBeforeSorting');

/**
 * The events by time, with ties in their given order. The result remembers that order, since
 * `toBeChronological` could not fail on a sorted list.
 */
export function sortByTime<E extends Event>(events: E[]): E[] {
  const times = new Float64Array(events.length).map((_, index) => +(events[index] as E).timestamp);
  const byTime = (a: number, b: number): number => (times[a] as number) - (times[b] as number);
  if (times.every((_, index) => index === 0 || byTime(index - 1, index) <= 0)) return events;
  const sorted = [...events.keys()].sort(byTime).map((index) => events[index] as E);
  return Object.defineProperty(sorted, EARLIER_ORDER, { value: events });
}

/** The order that a result of `sortByTime` had before, if that was another. */
export function orderBeforeSorting(list: unknown): readonly EventLike[] | undefined {
  return (list as { [EARLIER_ORDER]?: EventLike[] } | null | undefined)?.[EARLIER_ORDER];
}
