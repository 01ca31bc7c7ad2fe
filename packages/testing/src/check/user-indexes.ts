import type { CollectOptions, Event, Seed } from '@synode/core';
import { personOf } from '@synode/core/internal/events';
import { idsOfUser } from '@synode/core/internal/runs';

/**
 * The index of each user in `events`, by `personOf` and in rising order. An id cannot be turned back into
 * its index, so this searches the users of the run.
 */
export function userIndexes(
  events: readonly Event[],
  seed: Seed,
  options: CollectOptions,
): Map<string, number> {
  const ids = new Set(events.map(personOf));
  const found = new Map<string, number>();
  for (const index of usersOf(options)) {
    const id = idsOfUser(seed, index).find((one) => ids.has(one));
    if (id !== undefined) found.set(id, index);
    if (found.size === ids.size) break;
  }
  return found;
}

function* usersOf({
  users = 1,
  only,
  shard = { index: 1, total: 1 },
}: CollectOptions): Generator<number> {
  if (only) yield* only.toSorted((a, b) => a - b);
  else for (let index = shard.index - 1; index < users; index += shard.total) yield index;
}
