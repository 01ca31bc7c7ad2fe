import { Key, keyOf } from '../random/key.ts';
import { rootKey, type Seed } from '../random/seed.ts';
import { uuidOf } from '../random/uuid.ts';

/** The label of the key that everything about one user descends from. */
export const USER: Key = keyOf('user');

/** The `userId` of user number `index`, in any run with this seed. */
export function userIdOf(seed: Seed, index: number): string {
  return uuidOf(new Key().derive(rootKey(seed), USER, index));
}
