import { type CompiledJourney, rangeOf } from '@synode/core/internal/runs';
import type { Funnel, FunnelStep } from './report-data.ts';

type Step = CompiledJourney['steps'][number];

/** A journey's main path as a funnel. Each event off that path is listed once, as optional. */
export function journeyFunnel({ id, requires, steps }: CompiledJourney): Funnel {
  const all = flatten(steps, false);
  const listed = new Set(all.filter(({ optional }) => !optional).map(({ name }) => name));
  return {
    id,
    requires: [...requires],
    steps: all.filter(({ name, optional }) => !optional || (!listed.has(name) && listed.add(name))),
  };
}

function flatten(steps: readonly Step[], offPath: boolean): FunnelStep[] {
  return steps.flatMap((step) => {
    const optional = offPath || step.chance !== 1 || rangeOf(step.repeat).min === 0;
    if (step.kind === 'event') return [{ name: step.name, optional }];
    if (step.kind === 'group') return flatten(step.steps, optional);
    if (step.kind === 'machine') {
      const others = step.states.filter((state) => state !== step.start);
      return [step.start, ...others].flatMap((state) =>
        flatten(state.steps, optional || state !== step.start),
      );
    }

    // The option with the highest weight is the main path. A weight that is a function counts as
    // the default.
    const weights = step.options.map(({ weight }) => (typeof weight === 'number' ? weight : 1));
    const main = weights.indexOf(Math.max(...weights));
    // The others come first, so that they are counted from the step before the branch.
    return [
      ...step.options.flatMap((option, index) =>
        index === main ? [] : flatten(option.steps, true),
      ),
      ...flatten(step.options[main]?.steps ?? [], optional),
    ];
  });
}
