import type { EventLike } from '@synode/core/internal/events';

/** An event and its place in the list that the matcher received. */
export interface Located {
  readonly event: EventLike;
  readonly index: number;
}

/** Pairs each event with its index. */
export function locate(events: readonly EventLike[]): Located[] {
  return events.map((event, index) => ({ event, index }));
}
