import { type EventLike, userKeys } from '@synode/core/internal/events';
import { groupBy } from '@synode/core/internal/utils';
import { locate, type Located } from './located.ts';
import { requireUsers } from './visible-fields.ts';

/** Each user's events, in the order received. A visitor who signs in stays one user. */
export function byUser(events: readonly EventLike[]): Located[][] {
  const keyOf = userKeys(events);
  return [...groupBy(locate(events), ({ event }) => keyOf(event)).values()];
}

/** `byUser` for a matcher. It throws where it cannot tell the users apart. */
export function pathsOf(events: readonly EventLike[], owner: string): Located[][] {
  requireUsers(owner, events);
  return byUser(events);
}
