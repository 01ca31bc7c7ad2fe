/** How many more iterations a loop may make: any number from `min` to `max`. */
export interface Iterations {
  readonly min: number;
  readonly max: number;
}

/** The iterations left in each loop around a node, the outermost first. */
export type Counters = readonly Iterations[];

/**
 * Adds `counters` to the ways in which one place was reached, unless they allow nothing new.
 * Ranges that touch are joined. So where events can be split between repeats in thousands of ways,
 * the list still has a few entries, and an event costs the same however many came before it.
 */
export function addCounters(known: Counters[], counters: Counters): boolean {
  if (known.some((other) => covers(other, counters))) return false;
  let grown = counters;
  for (let index = known.length - 1; index >= 0; index--) {
    const joined = join(grown, known[index] as Counters);
    if (!joined) continue;
    grown = joined;
    known.splice(index, 1);
    index = known.length;
  }
  known.push(grown);
  return true;
}

function covers(wide: Counters, narrow: Counters): boolean {
  return wide.every(({ min, max }, depth) => {
    const other = narrow[depth] as Iterations;
    return min <= other.min && max >= other.max;
  });
}

/** One entry that allows exactly what the two allow, if there is one. */
function join(a: Counters, b: Counters): Counters | undefined {
  if (covers(a, b)) return a;
  let joined: Counters | undefined;
  for (const [depth, x] of a.entries()) {
    const y = b[depth] as Iterations;
    if (x.min === y.min && x.max === y.max) continue;
    if (joined || x.min > y.max + 1 || y.min > x.max + 1) return undefined;
    joined = a.with(depth, { min: Math.min(x.min, y.min), max: Math.max(x.max, y.max) });
  }
  return joined;
}
