import { type CompiledJourney, type CompiledStep, eventNames } from '@synode/core/internal/runs';
import { canBeSkipped } from './journey-funnel.ts';
import { prerequisites } from './prerequisites.ts';
import type { Flow, JourneyNames } from './report-data.ts';

/** A flow for each journey that has a state machine, at any depth. */
export function journeyFlows(journeys: readonly CompiledJourney[]): Flow[] {
  return journeys
    .filter(({ steps }) => steps.some(hasMachine))
    .map((journey) => {
      const own = namesOf(journey);
      const sharing = journeys.filter((other) => other !== journey && hasAnyOf(other, own.names));
      const isForEveryone = journey.chance === 1 && journey.requires.length === 0;
      const alternatives = sharing.filter(
        (other) => !isForEveryone && !prerequisites(other, journeys).includes(journey),
      );
      return {
        id: journey.id,
        requires: [...journey.requires],
        ...own,
        sharesWith: sharing.map(({ id }) => id),
        alternatives: alternatives.map(namesOf),
      };
    });
}

function hasMachine(step: CompiledStep): boolean {
  if (step.kind === 'group') return step.steps.some(hasMachine);
  if (step.kind === 'branch') return step.options.some(({ steps }) => steps.some(hasMachine));
  return step.kind === 'machine';
}

function hasAnyOf(journey: CompiledJourney, names: readonly string[]): boolean {
  const own = eventNames([journey]);
  return names.some((name) => own.has(name));
}

function namesOf(journey: CompiledJourney): JourneyNames {
  return { names: [...eventNames([journey])], opening: openingOf(journey.steps) };
}

function openingOf(steps: readonly CompiledStep[]): string[] {
  const names: string[] = [];
  for (const step of steps) {
    if (step.kind === 'branch' || step.dropOff !== 0 || canBeSkipped(step)) break;
    if (step.kind !== 'event') {
      return [...names, ...openingOf(step.kind === 'group' ? step.steps : step.start.steps)];
    }
    names.push(step.name);
  }
  return names;
}
