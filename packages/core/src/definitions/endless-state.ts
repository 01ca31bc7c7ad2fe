import type { CompiledJourney, CompiledMachine, CompiledState, CompiledStep } from './compiled.ts';
import { rangeOf } from './ranges.ts';

/** A state that a user can reach, and from which nothing but `until` ends the journey. */
export function findEndlessState({
  steps,
}: Pick<CompiledJourney, 'steps'>): CompiledState | undefined {
  for (const step of steps) {
    const own = step.kind === 'machine' && canHappen(step) ? endlessIn(step) : undefined;
    const found = own ?? reachableParts(step).map(findEndlessState).find(Boolean);
    if (found) return found;
  }
  return undefined;
}

function endlessIn(machine: CompiledMachine): CompiledState | undefined {
  const states = reachableStates(machine);
  const sources = new Map(states.map((state) => [state, [] as CompiledState[]]));
  const canEnd = new Set(states.filter(mayDropOff));
  for (const state of states) {
    for (const to of targetsOf(state)) {
      if (to) sources.get(to)?.push(state);
      else canEnd.add(state);
    }
  }
  for (const state of canEnd) sources.get(state)?.forEach((source) => canEnd.add(source));
  // The last is the furthest from the start, so it is in the loop and not on the way to it.
  return states.findLast((state) => !canEnd.has(state));
}

function targetsOf({ next }: CompiledState): (CompiledState | undefined)[] {
  return next.filter(({ weight }) => weight !== 0).map(({ to }) => to);
}

function reachableStates({ start }: CompiledMachine): CompiledState[] {
  const reached = new Set([start]);
  for (const state of reached) for (const to of targetsOf(state)) if (to) reached.add(to);
  return [...reached];
}

function canHappen({ dropOff, chance, repeat }: CompiledStep): boolean {
  return dropOff !== 1 && chance !== 0 && rangeOf(repeat).max > 0;
}

/** The lists of steps inside a step that a user can get to. */
function reachableParts(step: CompiledStep): readonly Pick<CompiledJourney, 'steps'>[] {
  if (step.kind === 'event' || !canHappen(step)) return [];
  if (step.kind === 'machine') return reachableStates(step);
  return step.kind === 'group' ? [step] : step.options.filter(({ weight }) => weight !== 0);
}

function mayDropOff({ steps }: Pick<CompiledJourney, 'steps'>): boolean {
  return steps.some((step) => step.dropOff !== 0 || reachableParts(step).some(mayDropOff));
}
