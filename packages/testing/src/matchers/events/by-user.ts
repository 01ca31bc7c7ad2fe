import { type EventLike, idText } from '@synode/core/internal';
import { groupBy } from './group-by.ts';
import { locate, type Located } from './located.ts';
import { requireUsers } from './visible-fields.ts';

/**
 * Each user's events, in the order received. A visitor who signs in stays one user: what came
 * under an anonymous id goes to the first user id that is seen together with it.
 */
export function byUser(events: readonly EventLike[]): Located[][] {
  const signedInAs = new Map<unknown, unknown>();
  for (const event of events) {
    const [user, visitor] = [idText(event.userId), idText(event.anonymousId)];
    if (visitor && user && user !== visitor && !signedInAs.has(visitor)) {
      signedInAs.set(visitor, user);
    }
  }
  const users = groupBy(locate(events), ({ event }) => {
    const id = (idText(event.userId) ?? event.userId) || idText(event.anonymousId) || '';
    return signedInAs.get(id) ?? id;
  });
  return [...users.values()];
}

/** `byUser` for a verdict, which throws where it cannot tell the users apart. */
export function pathsOf(events: readonly EventLike[], owner: string): Located[][] {
  requireUsers(owner, events);
  return byUser(events);
}
