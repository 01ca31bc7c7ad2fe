import type { Event } from '../events/event.ts';
import { Key, keyOf } from '../random/key.ts';
import { rootKey, type Seed } from '../random/seed.ts';
import { uuidOf } from '../random/uuid.ts';

/** The label of the key that everything about one user descends from. */
export const USER: Key = keyOf('user');
const ANONYMOUS = keyOf('anonymous');

/** Who the running user is. */
export interface Identity {
  readonly key: Key;
  readonly userId: string;
  /** What each of their events gets beside the usual fields, if anything. */
  readonly added: Pick<Event, 'anonymousId' | 'groupId'> | undefined;
  /** Whether a step with `identify` has happened. */
  isIdentified: boolean;
}

export function identityOf(key: Key, isAnonymous: boolean, groupId?: string): Identity {
  let added: Identity['added'];
  if (isAnonymous) added = { anonymousId: anonymousIdOf(key) };
  if (groupId !== undefined) added = { ...added, groupId };
  return { key, userId: uuidOf(key), added, isIdentified: false };
}

function anonymousIdOf(user: Key): string {
  return uuidOf(new Key().derive(user, ANONYMOUS));
}

/** The ids of user number `index`, in any run with this seed. */
export function idsOfUser(seed: Seed, index: number): [userId: string, anonymousId: string] {
  const user = new Key().derive(rootKey(seed), USER, index);
  return [uuidOf(user), anonymousIdOf(user)];
}
