// In a state machine, the chance of ending does not depend on how long a user has been there. In
// most logs it does, so the weights of the transitions that end a user are scaled by that.
import { sum } from '../stats/counting.ts';
import { sorted, type Sorted, valueAt } from '../stats/distances.ts';
import { rounded } from '../stats/quantiles.ts';
import type { Chain, State } from './chain.ts';
import type { Transition, Transitions } from './transitions.ts';

/** The distance between real and learned lengths that needs no correction. */
const TOLERANCE = 0.02;
/** The shares of users whose ends bound the ranges. */
const RANGE_SHARES = [0.02, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.96];
/** Limits for the events after a last step, as shares of a user's events. */
const LAST_STEPS_SHARES = [0, 0.15, 0.3, 0.45];
/** The fit follows users for so many events. */
const HORIZON = 1000;
const ROUNDS = 25;
/** The odds and the factors are corrected at once, so each takes only a part of its correction. */
const STEP = 0.7;
const MOST_FACTOR = 1000;

export interface Endings {
  /** How much more likely a user is to end while they have had at most `upTo` events. */
  readonly ranges: readonly { readonly upTo: number; readonly factor: number }[];
  /** For each transition that is scaled, what stands for its count. */
  readonly counts: ReadonlyMap<Transition, number>;
}

/** How many events there are, and how many of them are followed by a scaled transition. */
class Rate {
  events = 0;
  ended = 0;

  add(events: number, ended: number): void {
    this.events += events;
    this.ended += ended;
  }

  /** Smoothed, so that it is never 0 or infinite. */
  get odds(): number {
    return (this.ended + 0.5) / (this.events - this.ended + 0.5);
  }
}

/** A state or a range. Its factor is fitted until the machine's rate there is the log's. */
interface Scaled {
  factor: number;
  readonly real: Rate;
  learned: Rate;
}

interface Range extends Scaled {
  readonly upTo: number;
}

interface Node extends Scaled {
  readonly starts: number;
  readonly ways: Way[];
  /** The counts of its transitions that are scaled, and of the others. */
  ending: number;
  staying: number;
  /** How many users are here, and how many will be one event later. */
  users: number;
  arriving: number;
}

interface Way {
  readonly transition: Transition;
  readonly to: Node | undefined;
  readonly count: number;
  readonly isScaled: boolean;
}

/** Nothing if the machine has about the right lengths without it. */
export function learnEndings(chain: Chain, transitions: Transitions): Endings | undefined {
  const lengths = sorted(chain.starts.map(({ remaining }) => remaining + 1));
  const enough = Math.max(TOLERANCE, 0.8 / Math.sqrt(lengths.length));
  const whole = [{ upTo: Infinity, ...unscaled() }];
  let leastError = project(toNodes(chain, transitions, new Set(), whole), whole, lengths);
  let best: Endings | undefined;
  for (const scaled of waysToEnd(chain, transitions)) {
    if (leastError <= enough) break;
    const { error, ...endings } = fit(chain, transitions, scaled, lengths);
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

function fit(
  chain: Chain,
  transitions: Transitions,
  scaled: ReadonlySet<Transition>,
  lengths: Sorted,
): Endings & { error: number } {
  const positions = sorted(
    [...scaled].flatMap(({ visits }) => visits.map(({ position }) => position)),
  );
  const ranges = boundsOf(positions).map((upTo): Range => ({ upTo, ...unscaled() }));
  const nodes = toNodes(chain, transitions, scaled, ranges);
  let error = project(nodes, ranges, lengths);
  for (let round = 0; round < ROUNDS; round++) {
    for (const part of [...nodes, ...ranges]) correct(part);
    error = project(nodes, ranges, lengths);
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

const unscaled = (): Scaled => ({ factor: 1, real: new Rate(), learned: new Rate() });

const rangeAt = (ranges: readonly Range[], position: number): Range =>
  ranges.find(({ upTo }) => position <= upTo) as Range;

/** Also counts the log's rates. */
function toNodes(
  { states }: Chain,
  transitions: Transitions,
  scaled: ReadonlySet<Transition>,
  ranges: readonly Range[],
): Node[] {
  const nodes = states.map(({ visits }): Node => {
    const starts = sum(visits, ({ previous }) => Number(!previous));
    return { ...unscaled(), starts, ways: [], ending: 0, staying: 0, users: 0, arriving: 0 };
  });
  for (const [{ id }, all] of transitions) {
    const node = nodes[id] as Node;
    for (const transition of all) {
      const { to, visits } = transition;
      const isScaled = scaled.has(transition);
      node.ways.push({ transition, to: to && nodes[to.id], count: visits.length, isScaled });
      node[isScaled ? 'ending' : 'staying'] += visits.length;
      for (const { position } of all.some((one) => scaled.has(one)) ? visits : []) {
        if (position > HORIZON) continue;
        node.real.add(1, Number(isScaled));
        rangeAt(ranges, position).real.add(1, Number(isScaled));
      }
    }
  }
  return nodes;
}

function correct(scaled: Scaled): void {
  const { factor, real, learned } = scaled;
  if (learned.ended === 0) return;
  const corrected = factor * (real.odds / learned.odds) ** STEP;
  scaled.factor = Math.min(Math.max(corrected, 1 / MOST_FACTOR), MOST_FACTOR);
}

/**
 * Works out where the machine's users are after each event, and counts its rates. Returns the
 * Kolmogorov-Smirnov distance between its lengths and the real ones.
 */
function project(nodes: readonly Node[], ranges: readonly Range[], lengths: Sorted): number {
  for (const scaled of [...nodes, ...ranges]) scaled.learned = new Rate();
  for (const node of nodes) node.arriving = node.starts;
  let [error, finished, realFinished] = [0, 0, 0];
  for (let position = 1; position <= HORIZON && finished < 0.999 * lengths.length; position++) {
    const range = rangeAt(ranges, position);
    for (const node of nodes) [node.users, node.arriving] = [node.arriving, 0];
    for (const node of nodes) {
      const factor = node.factor * range.factor;
      const unit = node.users / (node.staying + node.ending * factor);
      for (const { to, count, isScaled } of node.ways) {
        const users = unit * count * (isScaled ? factor : 1);
        if (to) to.arriving += users;
        else finished += users;
      }
      if (node.ending === 0) continue;
      node.learned.add(node.users, unit * node.ending * factor);
      range.learned.add(node.users, unit * node.ending * factor);
    }
    while (lengths[realFinished] === position) realFinished++;
    error = Math.max(error, Math.abs(finished - realFinished) / lengths.length);
  }
  return error;
}
