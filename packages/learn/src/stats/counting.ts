import { entryOf } from '@synode/core/internal/utils';

/** Counts how often something happened, and to how many users. Users must come one after another. */
export class Tally {
  count = 0;
  users = 0;
  #lastUser = -1;

  add(user: number): void {
    this.count++;
    if (user !== this.#lastUser) this.users++;
    this.#lastUser = user;
  }
}

/** Anything that one user did. Every list of these is sorted by user. */
export interface OfUser {
  readonly user: number;
}

const newTally = (): Tally => new Tally();

/** A tally for each key, the most common first. */
export function tallyBy<T extends OfUser, K>(
  items: readonly T[],
  keyOf: (item: T) => K,
): Map<K, Tally> {
  const tallies = new Map<K, Tally>();
  for (const item of items) entryOf(tallies, keyOf(item), newTally).add(item.user);
  return new Map([...tallies].sort(([, a], [, b]) => b.count - a.count));
}

export function countUsers(items: readonly OfUser[]): number {
  const tally = new Tally();
  for (const { user } of items) tally.add(user);
  return tally.users;
}

export function sum<T>(items: Iterable<T>, valueOf: (item: T) => number): number {
  let total = 0;
  for (const item of items) total += valueOf(item);
  return total;
}

/** The first of the items with the highest score. */
export function maxBy<T>(items: Iterable<T>, scoreOf: (item: T) => number): T | undefined {
  let best: { item: T; score: number } | undefined;
  for (const item of items) {
    const score = scoreOf(item);
    if (!best || score > best.score) best = { item, score };
  }
  return best?.item;
}

/** Its multiples spread evenly from 0 to 1, and follow no period that the data could have. */
const GOLDEN_RATIO = 0.618_033_988_749_895;

/** Whether the item with this number is in a sample of `share`. A larger share has all of a smaller. */
export const isSampled = (index: number, share: number): boolean =>
  (index * GOLDEN_RATIO) % 1 < share;

/** About `size` of the items, the same on every run. */
export function sample<T>(items: readonly T[], size: number): readonly T[] {
  const share = size / items.length;
  return share >= 1 ? items : items.filter((_, index) => isSampled(index, share));
}

/** How many of the items have each key. */
export function countBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, number> {
  const counts = new Map<K, number>();
  for (const item of items) addTo(counts, keyOf(item));
  return counts;
}

export function addTo<K>(counts: Map<K, number>, key: K, amount = 1): void {
  counts.set(key, (counts.get(key) ?? 0) + amount);
}
