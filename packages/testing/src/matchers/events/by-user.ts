import { groupBy } from './group-by.ts';
import { locate, type Located, type SeenEvent } from './seen-event.ts';

/**
 * Each user's events, in the order received. A visitor who signs in stays one user: what came
 * under an anonymous id goes to the first user id that is seen together with it.
 */
export function byUser(events: readonly SeenEvent[]): Located[][] {
  const signedInAs = new Map<unknown, unknown>();
  for (const { userId, anonymousId } of events) {
    if (anonymousId && userId && userId !== anonymousId && !signedInAs.has(anonymousId)) {
      signedInAs.set(anonymousId, userId);
    }
  }
  const users = groupBy(locate(events), ({ event }) => {
    const id = event.userId || event.anonymousId || '';
    return signedInAs.get(id) ?? id;
  });
  return [...users.values()];
}
