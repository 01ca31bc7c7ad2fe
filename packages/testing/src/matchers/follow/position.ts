import { entryOf } from '@synode/core/internal/utils';
import type { Located } from '../../events/located.ts';
import { addCounters, type Counters, type Iterations } from './counters.ts';
import type { Node } from './graph.ts';

/** One way to match a user's events so far, as a thread of an NFA. */
interface Thread {
  readonly node: Node;
  readonly counters: Counters;
  /** A bit for each completed journey that a later one requires. */
  readonly completed: bigint;
}

/** Every place where a user may be. All threads advance together, so there is no backtracking. */
export interface Position {
  /** For each name that may come next, the threads that follow it. */
  readonly next: ReadonlyMap<string, readonly Thread[]>;
  readonly canEnd: boolean;
}

/** Where a user is before any event. */
export function startAt(node: Node): Position {
  return expand([{ node, counters: [], completed: 0n }]);
}

/** Where a user is after one more event, or `undefined` if no path allows it. */
export function advance(position: Position, name: string): Position | undefined {
  const threads = position.next.get(name);
  return threads && expand(threads);
}

/** Moves each thread on, along every way that needs no event. */
function expand(threads: readonly Thread[]): Position {
  const reached = new Map<Node, Map<bigint, Counters[]>>();
  const pending = [...threads];
  for (const thread of pending) {
    const byCompleted = entryOf(reached, thread.node, () => new Map<bigint, Counters[]>());
    const known = entryOf(byCompleted, thread.completed, () => []);
    if (addCounters(known, thread.counters)) pending.push(...movesOf(thread));
  }

  const next = new Map<string, Thread[]>();
  let canEnd = false;
  for (const [node, byCompleted] of reached) {
    if (node.kind === 'end') canEnd = true;
    if (node.kind !== 'event') continue;
    const after = entryOf(next, node.name, () => []);
    for (const [completed, known] of byCompleted) {
      for (const counters of known) after.push({ node: node.next, counters, completed });
    }
  }
  return { next, canEnd };
}

function movesOf({ node, counters, completed }: Thread): Thread[] {
  const to = (next: Node, left = counters, bits = completed): Thread => ({
    node: next,
    counters: left,
    completed: bits,
  });
  switch (node.kind) {
    case 'event':
    case 'end':
      return [];
    case 'fork':
      return node.options.map((option) => to(option));
    case 'count':
      return [to(node.next, [...counters, { min: node.min, max: node.max }])];
    case 'leave':
      return [to(node.next, counters.slice(0, 1))];
    case 'complete':
      return [to(node.next, counters, completed | node.bit)];
    case 'require': {
      const isMet = (completed & node.bits) === node.bits;
      return [to(isMet ? node.next : node.otherwise, counters, completed & node.keep)];
    }
    case 'loop': {
      const { min, max } = counters.at(-1) as Iterations;
      const moves = min === 0 ? [to(node.next, counters.slice(0, -1))] : [];
      if (max === 0) return moves;
      // Any number of iterations with no events count as one move.
      if (node.idle) moves.push(to(node.idle, counters.with(-1, { min: 0, max: max - 1 })));
      moves.push(to(node.body, counters.with(-1, { min: Math.max(min - 1, 0), max: max - 1 })));
      return moves;
    }
  }
}

/** How far some events follow the journeys. */
export interface Walk {
  /** The number of events that were allowed. */
  readonly taken: number;
  /** Where those events lead. */
  readonly position: Position;
}

/** A user who left the path, or stopped on it. */
export interface Deviation extends Walk {
  readonly path: readonly Located[];
  readonly names: readonly string[];
}

/** Takes `names` one by one until one is not allowed. */
export function walk(start: Position, names: readonly string[]): Walk {
  let position = start;
  let taken = 0;
  for (const name of names) {
    const next = advance(position, name);
    if (!next) break;
    position = next;
    taken++;
  }
  return { taken, position };
}
