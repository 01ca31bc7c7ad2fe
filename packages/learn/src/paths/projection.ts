// Works out the lengths that a machine gives, exactly and with no random draws.
import { sum } from '../stats/counting.ts';
import type { Sorted } from '../stats/distances.ts';
import type { Chain } from './chain.ts';
import type { Transition, Transitions } from './transitions.ts';

/** A machine, and the lengths that it should give. */
export interface Target {
  readonly chain: Chain;
  readonly transitions: Transitions;
  readonly lengths: Sorted;
  /** Users are followed for so many events. */
  readonly horizon: number;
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
export interface Scaled {
  factor: number;
  readonly real: Rate;
  learned: Rate;
}

export interface Range extends Scaled {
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

export const unscaled = (): Scaled => ({ factor: 1, real: new Rate(), learned: new Rate() });

const rangeAt = (ranges: readonly Range[], position: number): Range =>
  ranges.find(({ upTo }) => position <= upTo) as Range;

/** The machine in the form that `project` takes. It also counts the log's rates. */
export function toNodes(
  { chain: { states }, transitions, horizon }: Target,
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
        if (position > horizon) continue;
        node.real.add(1, Number(isScaled));
        rangeAt(ranges, position).real.add(1, Number(isScaled));
      }
    }
  }
  return nodes;
}

/**
 * Works out where the machine's users are after each event, and counts its rates. Returns the
 * Kolmogorov-Smirnov distance between its lengths and the real ones.
 */
export function project(
  nodes: readonly Node[],
  ranges: readonly Range[],
  { lengths, horizon }: Target,
): number {
  for (const scaled of [...nodes, ...ranges]) scaled.learned = new Rate();
  for (const node of nodes) node.arriving = node.starts;
  let error = 0;
  let finished = 0;
  let realFinished = 0;
  for (let position = 1; position <= horizon && finished < lengths.length - 0.01; position++) {
    const range = rangeAt(ranges, position);
    for (const node of nodes) {
      node.users = node.arriving;
      node.arriving = 0;
    }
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
