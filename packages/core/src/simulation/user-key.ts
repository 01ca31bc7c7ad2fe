import { deriveKey, type Key, keyOf } from '../random/key.ts';
import { rootKey, type Seed } from '../random/seed.ts';
import { formatUuid } from '../random/uuid.ts';

const USER = keyOf('user');

/** The key that everything about one user descends from. */
export function userKey(root: Key, index: number): Key {
  return deriveKey(root, USER, index);
}

export function idOfUser({ a, b, c, d }: Key): string {
  return formatUuid(a, b, c, d);
}

/** The `userId` of user number `index`, in any run with this seed. */
export function userIdOf(seed: Seed, index: number): string {
  return idOfUser(userKey(rootKey(seed), index));
}
