interface Requiring {
  readonly id: string;
  readonly requires: readonly string[];
}

/** The journeys that one requires, also through another. */
export function prerequisites<T extends Requiring>(
  journey: Pick<Requiring, 'requires'>,
  all: readonly T[],
): T[] {
  const needed = new Set(journey.requires);
  // A journey can only require earlier ones, so one pass backwards finds them all.
  for (const { id, requires } of all.toReversed()) {
    if (needed.has(id)) for (const earlier of requires) needed.add(earlier);
  }
  return all.filter(({ id }) => needed.has(id));
}
