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

export const canBeSkipped = ({ chance, repeat }: Step): boolean =>
  chance !== 1 || rangeOf(repeat).min === 0;

function flatten(steps: readonly Step[], offPath: boolean): FunnelStep[] {
  return steps.flatMap((step) => {
    const optional = offPath || canBeSkipped(step);
    if (step.kind === 'event') return [{ name: step.name, optional }];
    if (step.kind === 'group') return flatten(step.steps, optional);
    // Only the first state is sure to be entered.
    if (step.kind === 'machine') return flatten(step.start.steps, optional);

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
