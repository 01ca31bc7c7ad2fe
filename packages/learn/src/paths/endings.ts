// In a state machine, the chance of ending does not depend on how long a user has been there. In
// most logs it does, so the weights of the transitions that end a user are scaled by that.
import { sum } from '../stats/counting.ts';
import { sorted, type Sorted, valueAt } from '../stats/distances.ts';
import { rounded } from '../stats/quantiles.ts';
import type { Chain, State } from './chain.ts';
import { project, type Range, type Scaled, type Target, toNodes, unscaled } from './projection.ts';
import type { Transition, Transitions } from './transitions.ts';

/** The distance between real and learned lengths that needs no correction. */
const TOLERANCE = 0.02;
/** The shares of users whose ends bound the ranges. */
const RANGE_SHARES = [0.02, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.96];
/** Limits for the events after a last step, as shares of a user's events. */
const LAST_STEPS_SHARES = [0, 0.15, 0.3, 0.45];
/** A projection takes at most so many steps along transitions. */
const MAX_WORK = 1_000_000;
const ROUNDS = 20;
/** The odds and the factors are corrected at once, so each takes only a part of its correction. */
const STEP = 0.7;
const MOST_FACTOR = 1000;

export interface Endings {
  /** How much more likely a user is to end while they have had at most `upTo` events. */
  readonly ranges: readonly { readonly upTo: number; readonly factor: number }[];
  /** For each transition that is scaled, what stands for its count. */
  readonly counts: ReadonlyMap<Transition, number>;
}

/** Nothing if the machine has about the right lengths without it. */
export function learnEndings(chain: Chain, transitions: Transitions): Endings | undefined {
  const lengths = sorted(chain.starts.map(({ remaining }) => remaining + 1));
  const ways = sum(transitions.values(), ({ length }) => length);
  const horizon = Math.min(valueAt(lengths, 1), MAX_WORK / ways);
  if (horizon < valueAt(lengths, 0.9)) return undefined;
  const target = { chain, transitions, lengths, horizon };
  const enough = Math.max(TOLERANCE, 0.8 / Math.sqrt(lengths.length));
  const whole = [{ upTo: Infinity, ...unscaled() }];
  let leastError = project(toNodes(target, new Set(), whole), whole, target);
  let best: Endings | undefined;
  for (const scaled of waysToEnd(chain, transitions)) {
    if (leastError <= enough) break;
    const { error, ...endings } = fit(target, scaled);
    if (error < leastError - TOLERANCE / 2) [best, leastError] = [endings, error];
  }
  return best;
}

/**
 * A user may end at once, or by way of last steps, such as "save" and "log out". Those are the
 * states with few events after them, and each limit for "few" gives a set of transitions to scale.
 */
function* waysToEnd(
  { states, events, starts }: Chain,
  transitions: Transitions,
): Generator<Set<Transition>> {
  const remainingAfter = ({ visits }: State): number =>
    sum(visits, ({ remaining }) => remaining) / visits.length;
  const remaining = new Map(states.map((state) => [state, remainingAfter(state)]));
  let known = -1;
  for (const share of LAST_STEPS_SHARES) {
    const lastStates = new Set(
      states.filter(
        (state) => (remaining.get(state) as number) <= (share * events) / starts.length,
      ),
    );
    if (lastStates.size === known) continue;
    known = lastStates.size;
    const ends = ({ to }: Transition): boolean => !to || lastStates.has(to);
    const scaled = [...transitions.values()].flatMap((all) =>
      all.every(ends) ? [] : all.filter(ends),
    );
    if (scaled.length > 0) yield new Set(scaled);
  }
}

function fit(target: Target, scaled: ReadonlySet<Transition>): Endings & { error: number } {
  const positions = sorted(
    [...scaled].flatMap(({ visits }) => visits.map(({ position }) => position)),
  );
  const ranges = boundsOf(positions).map((upTo): Range => ({ upTo, ...unscaled() }));
  const nodes = toNodes(target, scaled, ranges);
  let error = project(nodes, ranges, target);
  for (let round = 0; round < ROUNDS; round++) {
    for (const part of [...nodes, ...ranges]) correct(part);
    error = project(nodes, ranges, target);
  }
  const counts = nodes.flatMap(({ ways, factor }) =>
    ways
      .filter(({ isScaled }) => isScaled)
      .map(({ transition, count }) => [transition, count * factor] as const),
  );
  return {
    ranges: ranges.map(({ upTo, factor }) => ({ upTo, factor: rounded(factor) })),
    counts: new Map(counts),
    error,
  };
}

/**
 * The upper ends of the ranges, from the positions at which users end. A position that many have
 * gets a range of its own, and so does a long stretch that none has.
 */
function boundsOf(positions: Sorted): number[] {
  const bounds = RANGE_SHARES.flatMap((share) => {
    const position = valueAt(positions, share);
    const [first, last] = [positions.indexOf(position), positions.lastIndexOf(position)];
    return last - first >= positions.length / 10 ? [position - 1, position] : position;
  });
  let before = 0;
  for (const position of positions.subarray(0, positions.length * 0.96)) {
    if (position > 1.5 * (before + 1)) bounds.push(before, position - 1);
    before = position;
  }
  const inside = bounds.filter((upTo) => upTo > 0 && upTo < valueAt(positions, 1));
  return [...new Set(inside.sort((a, b) => a - b)), Infinity];
}

function correct(scaled: Scaled): void {
  const { factor, real, learned } = scaled;
  if (learned.ended === 0) return;
  const corrected = factor * (real.odds / learned.odds) ** STEP;
  scaled.factor = Math.min(Math.max(corrected, 1 / MOST_FACTOR), MOST_FACTOR);
}
