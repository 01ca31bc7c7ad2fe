import type { Event } from '../events/event.ts';
import { Key, keyOf } from '../random/key.ts';
import { rootKey, type Seed } from '../random/seed.ts';
import { uuidOf } from '../random/uuid.ts';

/** The label of the key that everything about one user descends from. */
const USER = keyOf('user');
const ANONYMOUS = keyOf('anonymous');

/** Who the running user is. */
export class Identity {
  readonly key = new Key();
  userId = '';
  /** What each of their events gets beside the usual fields, if anything. */
  added: Pick<Event, 'anonymousId' | 'groupId'> | undefined;
  /** Whether a step with `identify` has happened. */
  isIdentified = false;

  /** Becomes user number `index` of the run whose key is `root`. */
  become(root: Key, index: number, isAnonymous: boolean, groupId: string | undefined): this {
    this.userId = uuidOf(this.key.derive(root, USER, index));
    this.added = isAnonymous ? { anonymousId: anonymousIdOf(this.key) } : undefined;
    if (groupId !== undefined) this.added = { ...this.added, groupId };
    this.isIdentified = false;
    return this;
  }
}

function anonymousIdOf(user: Key): string {
  return uuidOf(new Key().derive(user, ANONYMOUS));
}

/** The ids of user number `index`, in any run with this seed. */
export function idsOfUser(seed: Seed, index: number): [userId: string, anonymousId: string] {
  const user = new Key().derive(rootKey(seed), USER, index);
  return [uuidOf(user), anonymousIdOf(user)];
}
