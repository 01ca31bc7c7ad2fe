/** Up to this length every prefix is tried, as a longer one may pass where a shorter one fails. */
const SCANNED_PREFIXES = 64;

/**
 * Proposes ever smaller cases, and is told of each whether it still fails. The last one that did
 * is the smallest, so the caller can stop at any time. No case is empty.
 */
export type Search<Case, Result = void> = Generator<Case, Result, boolean>;

/** For each user in a case, how many of their events are kept. */
export type Prefixes<User> = ReadonlyMap<User, number>;

/** Users go first, with all their events, which makes the users that are left a replay of the failure. */
export function* shrinkUsers<User>(whole: Prefixes<User>): Search<Prefixes<User>> {
  yield* shortenUsers(new Map(yield* dropItems([...whole], (users) => new Map(users))));
}

/** Drops runs of items, halving the run's length, until no single item can go. */
export function* dropItems<Item, Case>(
  whole: readonly Item[],
  caseOf: (items: readonly Item[]) => Case,
): Search<Case, readonly Item[]> {
  let items = whole;
  for (let size = Math.ceil(items.length / 2); items.length > 1; size = Math.ceil(size / 2)) {
    const before = items.length;
    // From the end, so that of several items that would do, the first is kept.
    for (let end = items.length; end > 0; end -= size) {
      const rest = [...items.slice(0, Math.max(end - size, 0)), ...items.slice(end)];
      if (rest.length > 0 && (yield caseOf(rest))) items = rest;
    }
    if (size === 1 && items.length === before) break;
  }
  return items;
}

/** Loops over the users until none gets shorter, since cutting one can let another be cut. */
function* shortenUsers<User>(start: Prefixes<User>): Search<Prefixes<User>> {
  const lengths = new Map(start);
  let settled = 0;
  while (settled < lengths.size) {
    for (const [user, length] of lengths) {
      const shortest = yield* shortestPrefix(length, (n) => new Map(lengths).set(user, n));
      lengths.set(user, shortest);
      settled = shortest < length ? 1 : settled + 1;
      if (settled === lengths.size) break;
    }
  }
}

function* shortestPrefix<Case>(
  length: number,
  caseWith: (length: number) => Case,
): Search<Case, number> {
  const scanned = Math.min(length - 1, SCANNED_PREFIXES);
  for (let prefix = 1; prefix <= scanned; prefix++) {
    if (yield caseWith(prefix)) return prefix;
  }
  let [passes, fails] = [scanned, length];
  while (fails - passes > 1) {
    const middle = Math.floor((passes + fails) / 2);
    if (yield caseWith(middle)) fails = middle;
    else passes = middle;
  }
  return fails;
}
