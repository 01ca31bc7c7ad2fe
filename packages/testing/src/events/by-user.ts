import { type EventLike, idText } from '@synode/core/internal/events';
import { groupBy } from '@synode/core/internal/utils';
import { locate, type Located } from './located.ts';
import { requireUsers } from './visible-fields.ts';

/**
 * Each user's events, in the order received. A visitor who signs in stays one user: what came
 * under an anonymous id goes to the first user id that is seen together with it.
 */
export function byUser(events: readonly EventLike[]): Located[][] {
  const signedInAs = new Map<unknown, unknown>();
  // An alias makes one user id the anonymous id of another, so there can be a chain.
  const latest = (id: unknown): unknown => {
    while (signedInAs.has(id)) id = signedInAs.get(id);
    return id;
  };
  for (const event of events) {
    const [user, visitor] = [idText(event.userId), idText(event.anonymousId)];
    if (visitor && user && !signedInAs.has(visitor) && latest(user) !== visitor) {
      signedInAs.set(visitor, user);
    }
  }
  const users = groupBy(locate(events), ({ event }) => {
    const id = (idText(event.userId) ?? event.userId) || idText(event.anonymousId) || '';
    return latest(id);
  });
  return [...users.values()];
}

/** `byUser` for a matcher. It throws where it cannot tell the users apart. */
export function pathsOf(events: readonly EventLike[], owner: string): Located[][] {
  requireUsers(owner, events);
  return byUser(events);
}
