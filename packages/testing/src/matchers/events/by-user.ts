import { groupBy } from './group-by.ts';
import { locate, type Located, type SeenEvent } from './seen-event.ts';

/**
 * Each user's events, in the order received. A visitor who signs in stays one user: what came
 * under an anonymous id goes to the first user id that is seen together with it.
 */
export function byUser(events: readonly SeenEvent[]): Located[][] {
  const signedInAs = new Map<unknown, unknown>();
  for (const event of events) {
    const [user, visitor] = [keyOf(event.userId), keyOf(event.anonymousId)];
    if (visitor && user && user !== visitor && !signedInAs.has(visitor)) {
      signedInAs.set(visitor, user);
    }
  }
  const users = groupBy(locate(events), ({ event }) => {
    const id = keyOf(event.userId) || keyOf(event.anonymousId) || '';
    return signedInAs.get(id) ?? id;
  });
  return [...users.values()];
}

/** One SDK sends 7 where another sends "7". */
function keyOf(id: unknown): unknown {
  return typeof id === 'number' || typeof id === 'bigint' ? String(id) : id;
}
