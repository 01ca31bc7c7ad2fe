import { checkOptions } from '../diagnostics/check-options.ts';
import { rules } from '../diagnostics/rules.ts';
import { SynodeError } from '../synode-error.ts';
import { show } from '../utils/format.ts';
import { nearest } from '../utils/nearest.ts';
import type {
  AnyContext,
  CompiledMachine,
  CompiledState,
  CompiledStep,
  CompiledTransition,
} from './compiled.ts';
import { checkWeights, compileOdds, spans, weightRule } from './ranges.ts';
import type { StatesStep, StepFor, Transition } from './step.ts';

export type Machine = StatesStep<AnyContext>;

const STATE = { steps: rules.array, next: rules.array };
const TRANSITION = {
  to: rules.custom("a state's name", rules.text.test),
  weight: weightRule,
  timeSpan: spans.orFunction,
  newSession: rules.boolean,
};

/** Checks the state machine at `path` in a journey, and links each transition to its state. */
export function compileStates(
  { start, states }: Machine,
  journey: string,
  path: string,
  compileSteps: (steps: readonly StepFor<AnyContext>[], path: string) => CompiledStep[],
): Pick<CompiledMachine, 'start' | 'states'> {
  const byName = new Map<string, CompiledState & { next: CompiledTransition[] }>();
  for (const [name, state] of Object.entries(states)) {
    const label = `${path}.states${/^[a-z_$][\w$]*$/i.test(name) ? `.${name}` : `[${show(name)}]`}`;
    checkOptions(`${journey}, ${label}`, state, STATE);
    byName.set(name, { name, label, steps: compileSteps(state.steps ?? [], label), next: [] });
  }

  function find(subject: string, name: string): CompiledState {
    const state = byName.get(name);
    if (state) return state;
    const guess = nearest(name, byName.keys());
    const advice = guess
      ? `Did you mean ${show(guess)}?`
      : `The states are ${show([...byName.keys()], 200)}.`;
    throw new SynodeError(`${subject} is ${show(name)}, which names no state. ${advice}`);
  }

  function link(transition: Transition<AnyContext>, label: string): CompiledTransition {
    const owner = `${journey}, ${label}`;
    checkOptions(owner, transition, TRANSITION);
    const { to, weight = 1, timeSpan, newSession = false } = transition;
    return {
      label,
      to: to === undefined ? undefined : find(`${owner}: to`, to),
      weight: compileOdds(weight),
      wait: timeSpan === undefined ? undefined : spans.compile(`${owner}, timeSpan`, timeSpan),
      newSession,
    };
  }

  for (const [name, state] of byName) {
    const given = states[name]?.next ?? [];
    state.next = Array.from(given.length > 0 ? given : [{}], (transition, index) =>
      link(transition, `${state.label}.next[${index}]`),
    );
    checkWeights(`${journey}, ${state.label}.next`, state.next);
  }
  return { start: find(`${journey}, ${path}: start`, start), states: [...byName.values()] };
}
