import {
  type CompiledJourney,
  type CompiledMachine,
  type CompiledState,
  type CompiledStep,
  rangeOf,
} from '@synode/core/internal/runs';

/** A place in the journeys. Only an `event` node takes an event; the others are passed at once. */
export type Node =
  | { kind: 'event'; name: string; next: Node }
  | Fork
  /** Starts a counter for the `loop` that follows. */
  | { kind: 'count'; min: number; max: number; next: Node }
  | Loop
  /** A drop-off: out of every repeat but that of the visits. */
  | { kind: 'leave'; next: Node }
  /** Notes, as a bit, that a journey was completed. */
  | { kind: 'complete'; bit: bigint; next: Node }
  /** Goes by the completed journeys, then forgets those that no later journey asks for. */
  | { kind: 'require'; bits: bigint; keep: bigint; next: Node; otherwise: Node }
  | { kind: 'end' };

interface Fork {
  kind: 'fork';
  options: Node[];
}

interface Loop {
  kind: 'loop';
  body: Node;
  next: Node;
  /** Where an iteration with no events ends up, if there can be one. */
  idle?: Node | undefined;
}

/** What the matcher's options change in the definitions. */
export interface GraphOptions {
  readonly allowsDropOff: boolean;
  readonly ignores: (name: string) => boolean;
}

interface Scope extends GraphOptions {
  /** Where a drop-off leads. */
  readonly dropped: Node;
  readonly names: Set<string>;
}

type Odds = CompiledStep['chance'];

// A function may return anything, so with one, both outcomes are allowed.
const canHappen = (odds: Odds): boolean => odds !== 0;
const canMiss = (odds: Odds): boolean => odds !== 1;

const END: Node = { kind: 'end' };

/**
 * The journeys as a graph of every path that they allow, and the names in it. A repeat is a loop
 * with a counter and is never unrolled, so the graph's size does not depend on the counts.
 */
export function buildGraph(
  journeys: readonly CompiledJourney[],
  options: GraphOptions,
): { start: Node; names: ReadonlySet<string> } {
  const bitOf = (id: string): bigint => 1n << BigInt(journeys.findIndex((one) => one.id === id));
  const names = new Set<string>();
  let next = END;
  let keep = 0n;
  for (const journey of journeys.toReversed()) {
    const visits: Loop = { kind: 'loop', body: END, next };
    const complete: Node = { kind: 'complete', bit: bitOf(journey.id) & keep, next: visits };
    const dropped: Node = { kind: 'fork', options: [visits] };
    visits.body = sequence(journey.steps, complete, { ...options, dropped, names });
    visits.idle = [dropped, complete].find((exit) => reachesWithoutEvent(visits.body, exit));

    const taken = either(
      journey.chance,
      { kind: 'count', ...rangeOf(journey.sessions), next: visits },
      next,
    );
    const bits = journey.requires.reduce((all, id) => all | bitOf(id), 0n);
    next = { kind: 'require', bits, keep, next: taken, otherwise: next };
    keep |= bits;
  }
  return { start: next, names };
}

function sequence(steps: readonly CompiledStep[], next: Node, scope: Scope): Node {
  return steps.reduceRight((after, step) => {
    const stay = either(step.chance, repeated(step, after, scope), after);
    const leave: Node = { kind: 'leave', next: scope.dropped };
    if (scope.allowsDropOff) return either(step.dropOff, leave, stay);
    return canMiss(step.dropOff) ? stay : { kind: 'fork', options: [] };
  }, next);
}

function repeated(step: CompiledStep, next: Node, scope: Scope): Node {
  const { min, max } = rangeOf(step.repeat);
  if (min === 1 && max === 1) return once(step, next, scope);
  const loop: Loop = { kind: 'loop', body: END, next };
  loop.body = once(step, loop, scope);
  if (reachesWithoutEvent(loop.body, loop)) loop.idle = loop;
  return { kind: 'count', min, max, next: loop };
}

function once(step: CompiledStep, next: Node, scope: Scope): Node {
  if (step.kind === 'group') return sequence(step.steps, next, scope);
  if (step.kind === 'machine') return machine(step, next, scope);
  if (step.kind === 'branch') {
    const open = step.options.filter(({ weight }) => canHappen(weight));
    return { kind: 'fork', options: open.map(({ steps }) => sequence(steps, next, scope)) };
  }
  scope.names.add(step.name);
  return scope.ignores(step.name) ? next : { kind: 'event', name: step.name, next };
}

function machine({ start, states }: CompiledMachine, next: Node, scope: Scope): Node {
  // Transitions form cycles, so each state gets its node first, and its contents afterwards.
  const entries = new Map(
    states.map((state): [CompiledState, Fork] => [state, { kind: 'fork', options: [] }]),
  );
  const entryOf = (state: CompiledState | undefined): Node => (state && entries.get(state)) ?? next;
  for (const [state, entry] of entries) {
    const options = state.next
      .filter(({ weight }) => canHappen(weight))
      .map(({ to }) => entryOf(to));
    entry.options.push(sequence(state.steps, { kind: 'fork', options }, scope));
  }
  return entryOf(start);
}

function either(odds: Odds, happens: Node, misses: Node): Node {
  if (!canHappen(odds)) return misses;
  return canMiss(odds) ? { kind: 'fork', options: [happens, misses] } : happens;
}

/** Whether a user can get from `start` to `goal` with no event, within one visit. */
function reachesWithoutEvent(start: Node, goal: Node): boolean {
  const reached = new Set([start]);
  for (const node of reached) {
    if (node === goal) return true;
    if (node.kind === 'fork') node.options.forEach((option) => reached.add(option));
    if (node.kind === 'leave') reached.add(node.next);
    if (node.kind === 'count' && node.next.kind === 'loop') {
      if (node.max > 0) reached.add(node.next.body);
      if (node.min === 0 || node.next.idle) reached.add(node.next.next);
    }
  }
  return false;
}
