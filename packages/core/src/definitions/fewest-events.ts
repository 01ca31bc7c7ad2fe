import type { CompiledJourney, CompiledStep } from './compiled.ts';
import { rangeOf } from './ranges.ts';

/** How many events every user is sure to make. It lets a limit be refused before any work. */
export function fewestEvents(journeys: readonly CompiledJourney[]): number {
  return journeys
    .filter(({ chance, requires }) => chance === 1 && requires.length === 0)
    .reduce((sum, { sessions, steps }) => sum + rangeOf(sessions).min * fewestIn(steps).count, 0);
}

function fewestIn(steps: readonly CompiledStep[]): { count: number; mayLeave: boolean } {
  let count = 0;
  for (const step of steps) {
    if (step.dropOff !== 0) return { count, mayLeave: true };
    const times = step.chance === 1 ? rangeOf(step.repeat).min : 0;
    if (step.kind === 'event') {
      count += times;
      continue;
    }
    if (step.kind === 'machine') {
      return {
        count: count + Math.min(times, 1) * fewestIn(step.start.steps).count,
        mayLeave: true,
      };
    }
    const paths = (step.kind === 'group' ? [step] : step.options).map((path) =>
      fewestIn(path.steps),
    );
    const once = Math.min(...paths.map((path) => path.count));
    if (paths.some((path) => path.mayLeave)) {
      return { count: count + Math.min(times, 1) * once, mayLeave: true };
    }
    count += times * once;
  }
  return { count, mayLeave: false };
}
