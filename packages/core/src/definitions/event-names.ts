import { checkValue } from '../diagnostics/check-options.ts';
import { rules } from '../diagnostics/rules.ts';
import { SynodeError } from '../synode-error.ts';
import { show } from '../utils/format.ts';
import { nearest } from '../utils/nearest.ts';
import type { CompiledJourney, CompiledStep } from './compiled.ts';

const MAX_LISTED = 12;

/** The name of every event that the journeys have a step for. */
export function eventNames(journeys: readonly Pick<CompiledJourney, 'steps'>[]): Set<string> {
  return new Set(journeys.flatMap(({ steps }) => steps.flatMap(namesIn)));
}

function namesIn(step: CompiledStep): string[] {
  if (step.kind === 'event') return [step.name];
  const parts =
    step.kind === 'group' ? [step] : step.kind === 'branch' ? step.options : step.states;
  return parts.flatMap(({ steps }) => steps.flatMap(namesIn));
}

/** Throws unless the journeys have a step for the event. */
export function checkEventName(
  owner: string,
  name: string,
  journeys: readonly CompiledJourney[],
): void {
  checkValue(`${owner}: the event's name`, name, rules.text);
  const names = eventNames(journeys);
  if (names.has(name)) return;
  const guess = nearest(name, names);
  const listed = [...names].slice(0, MAX_LISTED).map((one) => show(one, 40));
  const rest = names.size > MAX_LISTED ? ` and ${names.size - MAX_LISTED} more` : '';
  const advice = guess
    ? `Did you mean ${show(guess)}?`
    : `The events are ${listed.join(', ')}${rest}.`;
  throw new SynodeError(`${owner}: the journeys have no event ${show(name)}. ${advice}`);
}
