import { sorted, type Sorted } from './distances.ts';

/**
 * The values, with none far outside the range that `minUsers` users reach at each end, or that
 * `maxShare` of the users do if those are fewer. It counts users and not values, since one user
 * may have an extreme value many times.
 */
export function clipped(
  items: readonly { readonly user: number; readonly value: number }[],
  minUsers: number,
  maxShare: number,
): Sorted {
  const [least, most] = [new Map<number, number>(), new Map<number, number>()];
  for (const { user, value } of items) {
    least.set(user, Math.min(least.get(user) ?? value, value));
    most.set(user, Math.max(most.get(user) ?? value, value));
  }
  const rank = Math.min(minUsers, Math.ceil(least.size * maxShare));
  const low = sorted([...least.values()]).at(rank - 1) as number;
  const high = sorted([...most.values()]).at(-rank) as number;
  const [floor, ceiling] = [low - (high - low) / 2, high + (high - low) / 2];
  return sorted(items.map(({ value }) => (value < floor ? low : value > ceiling ? high : value)));
}
