// In a state machine, the chance of ending does not depend on how long a user has been there. In
// most logs it does, so the weights of the transitions that end a user are scaled by that.
import { sum } from '../stats/counting.ts';
import { sorted, type Sorted, valueAt } from '../stats/distances.ts';
import { rounded } from '../stats/quantiles.ts';
import type { Chain, State } from './chain.ts';
import type { Transition, Transitions } from './transitions.ts';

/** A transition ends the user if at most so many events follow it on average, as a last "logout" does. */
const LAST_EVENTS = Number(process.env.LE ?? 1.5);
/** The shares of users whose lengths bound the ranges. */
const RANGE_SHARES = [0.02, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.96];
const [LEAST_FACTOR, MOST_FACTOR] = [0.01, 100];
/** Lengths are checked up to so many events. */
const HORIZON = 2000;

/** How much more likely a user is to end while they have had at most `upTo` events. */
export interface Range {
  readonly upTo: number;
  factor: number;
}

export interface Endings {
  /** The last is up to `Infinity`. */
  readonly ranges: readonly Range[];
  /** For each transition that is scaled, what stands for its count. */
  readonly counts: ReadonlyMap<Transition, number>;
}

/** Nothing if the machine has about the right lengths without it. */
export function learnEndings(chain: Chain, transitions: Transitions): Endings | undefined {
  const lengths = sorted(chain.starts.map(({ remaining }) => remaining + 1));
  const errorOf = (endings?: Endings): number => lengthError(chain, transitions, lengths, endings);
  const plainError = errorOf();
  if (plainError <= Math.max(0.02, 1 / Math.sqrt(lengths.length))) return undefined;
  const endings = fit(transitions, lengths);
  if (process.env.DBG) console.log(plainError, errorOf(endings), endings.ranges);
  return errorOf(endings) < plainError - 0.01 ? endings : undefined;
}

const isEnding = ({ visits }: Transition): boolean =>
  sum(visits, ({ remaining }) => remaining) <= LAST_EVENTS * visits.length;

/** A state that users may or may not end from. */
interface Fork {
  readonly endings: readonly Transition[];
  /** The odds of ending, before a range's factor. */
  odds: number;
}

/** The visits to one fork in one range. */
interface Cell {
  readonly fork: Fork;
  readonly range: Range;
  visits: number;
  ended: number;
}

/** The most likely odds for each state and factor for each range, by iterative scaling. */
function fit(transitions: Transitions, lengths: Sorted): Endings {
  const bounds = new Set([...RANGE_SHARES.map((share) => valueAt(lengths, share)), Infinity]);
  const ranges = Array.from(bounds, (upTo): Range => ({ upTo, factor: 1 }));
  const forks = new Map<Fork, Cell[]>();
  for (const all of transitions.values()) {
    const fork = { endings: all.filter(isEnding), odds: 1 };
    if (fork.endings.length === 0 || fork.endings.length === all.length) continue;
    const cells = ranges.map((range): Cell => ({ fork, range, visits: 0, ended: 0 }));
    for (const transition of all) {
      const ended = Number(fork.endings.includes(transition));
      for (const { position } of transition.visits) {
        const cell = cells.find(({ range }) => position <= range.upTo) as Cell;
        cell.visits++;
        cell.ended += ended;
      }
    }
    forks.set(fork, cells);
  }

  const columns = ranges.map((range) => {
    return { range, cells: [...forks.values()].flat().filter((cell) => cell.range === range) };
  });
  for (let round = 0; round < 30; round++) {
    for (const [fork, cells] of forks) fork.odds *= correction(cells);
    for (const { range, cells } of columns) {
      range.factor = Math.min(
        Math.max(range.factor * correction(cells), LEAST_FACTOR),
        MOST_FACTOR,
      );
    }
  }
  for (const range of ranges) range.factor = rounded(range.factor);

  const counts = new Map<Transition, number>();
  for (const [{ endings, odds }, cells] of forks) {
    const ended = sum(cells, (cell) => cell.ended);
    const stayed = sum(cells, (cell) => cell.visits) - ended;
    for (const one of endings) counts.set(one, (odds * stayed * one.visits.length) / ended);
  }
  return { ranges, counts };
}

/** The real odds of ending in some cells, over the fitted odds. It is smoothed towards 1. */
function correction(cells: readonly Cell[]): number {
  const [visits, ended] = [sum(cells, (cell) => cell.visits), sum(cells, (cell) => cell.ended)];
  const expected = sum(cells, ({ fork, range, visits }) => {
    const odds = fork.odds * range.factor;
    return (visits * odds) / (1 + odds);
  });
  const oddsOf = (count: number): number => (count + 0.5) / (visits - count + 0.5);
  return oddsOf(ended) / oddsOf(expected);
}

/** The Kolmogorov-Smirnov distance between the real lengths and the machine's, worked out exactly. */
function lengthError(
  { starts }: Chain,
  transitions: Transitions,
  lengths: Sorted,
  endings: Endings | undefined,
): number {
  const add = (shares: Map<State, number>, state: State, share: number): unknown =>
    shares.set(state, (shares.get(state) ?? 0) + share);
  let active = new Map<State, number>();
  for (const { state } of starts) add(active, state, 1 / starts.length);

  let [error, ended, realEnded] = [0, 0, 0];
  for (let position = 1; position <= Math.min(valueAt(lengths, 0.99), HORIZON); position++) {
    const factor = endings?.ranges.find(({ upTo }) => position <= upTo)?.factor ?? 1;
    const weightOf = (transition: Transition): number => {
      const scaled = endings?.counts.get(transition);
      return scaled === undefined ? transition.visits.length : scaled * factor;
    };
    const next = new Map<State, number>();
    for (const [state, share] of active) {
      const ways = transitions.get(state) ?? [];
      const unit = share / sum(ways, weightOf);
      for (const way of ways) {
        if (way.to) add(next, way.to, unit * weightOf(way));
        else ended += unit * weightOf(way);
      }
    }
    active = next;
    while (lengths[realEnded] === position) realEnded++;
    error = Math.max(error, Math.abs(ended - realEnded / lengths.length));
  }
  return error;
}
