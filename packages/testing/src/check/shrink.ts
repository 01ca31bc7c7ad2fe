/** Up to this length every prefix is tried, as a longer one may pass where a shorter one fails. */
const SCANNED_PREFIXES = 64;

/** For each user in a case, how many of their events are kept. */
export type Case<User> = ReadonlyMap<User, number>;

type Search<User, Result> = Generator<Case<User>, Result, boolean>;

/**
 * Proposes ever smaller cases, and is told of each whether it still fails. The last one that did
 * is the smallest, so the caller can stop at any time. No case is empty. Users go first, with all
 * their events, which makes the users that are left a replay of the failure.
 */
export function* shrink<User>(whole: Case<User>): Search<User, void> {
  yield* shortenUsers(yield* dropUsers(whole));
}

/** Drops runs of users, halving the run's length, until no single user can go. */
function* dropUsers<User>(whole: Case<User>): Search<User, Case<User>> {
  let users = [...whole];
  for (let size = Math.ceil(users.length / 2); users.length > 1; size = Math.ceil(size / 2)) {
    const before = users.length;
    // From the end, so that of several users who would do, the first is kept.
    for (let end = users.length; end > 0; end -= size) {
      const rest = [...users.slice(0, Math.max(end - size, 0)), ...users.slice(end)];
      if (rest.length > 0 && (yield new Map(rest))) users = rest;
    }
    if (size === 1 && users.length === before) break;
  }
  return new Map(users);
}

/** Loops over the users until none gets shorter, since cutting one can let another be cut. */
function* shortenUsers<User>(start: Case<User>): Search<User, void> {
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

function* shortestPrefix<User>(
  length: number,
  caseWith: (length: number) => Case<User>,
): Search<User, number> {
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
