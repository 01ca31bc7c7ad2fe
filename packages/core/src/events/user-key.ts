import type { EventLike } from './event-like.ts';
import { idText } from './read-event.ts';

/**
 * Gives what all of one user's events share, or `''` for an event with no user. A visitor who signs
 * in stays one user: an anonymous id goes to the first user id that is seen together with it.
 */
export function userKeys(events: readonly EventLike[]): (event: EventLike) => unknown {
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
  return (event) =>
    latest((idText(event.userId) ?? event.userId) || idText(event.anonymousId) || '');
}
