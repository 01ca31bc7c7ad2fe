import { type EventLike, show, SynodeError } from '@synode/core/internal';
import { byUser } from './by-user.ts';
import type { Located } from './located.ts';

/** `byUser` for a verdict. Two objects are never one id, so each event would pass for a new user. */
export function pathsOf(events: readonly EventLike[], owner: string): Located[][] {
  const index = events.findIndex(({ userId }) => typeof userId === 'object' && userId !== null);
  if (index === -1) return byUser(events);
  throw new SynodeError(
    `${owner}: events[${index}].userId must be a string or a number, ` +
      `but got ${show(events[index]?.userId)}.`,
  );
}
