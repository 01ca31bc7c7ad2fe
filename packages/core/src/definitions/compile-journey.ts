import { checkDefinition } from '../diagnostics/check-options.ts';
import { LIMITS } from '../diagnostics/limits.ts';
import { rules } from '../diagnostics/rules.ts';
import { keyOf } from '../random/key.ts';
import { SynodeError } from '../synode-error.ts';
import { formatCount, show } from '../utils/format.ts';
import { isRecord } from '../utils/guards.ts';
import { compileSteps, nonEmptyList } from './compile-steps.ts';
import type { CompiledJourney, CompiledPersona } from './compiled.ts';
import { compileGroups } from './define-group.ts';
import { fewestEvents } from './fewest-events.ts';
import type { Journey, Journeys } from './journey.ts';
import { definePersona, type PersonaDefinition } from './persona.ts';
import { compileOdds, counts, oddsRule, spans } from './ranges.ts';

const DEFAULT_WAIT = { min: 1_000, max: 10_000 };

const idOf = (journey: unknown): unknown => (isRecord(journey) ? journey.id : journey);

const SHAPE = {
  steps: rules.required(nonEmptyList),
  persona: rules.object,
  groups: rules.object,
  state: rules.function,
  timeSpan: spans.orFunction,
  chance: oddsRule,
  requires: rules.listOf(rules.custom('a journey or its id', (it) => rules.text.test(idOf(it)))),
  sessions: counts.orFunction,
  sessionGap: spans.orFunction,
  anonymous: rules.boolean,
};

export function compilePersona(definition: PersonaDefinition<unknown>): CompiledPersona {
  const { id, traits } = definePersona(definition);
  return {
    id,
    definition,
    key: keyOf(`persona:${id}`),
    traits,
    state: definition.state?.bind(undefined),
  };
}

export function compileJourney(journey: Journey): CompiledJourney {
  const owner = checkDefinition('Journey', journey, SHAPE);
  const { id, persona, groups, sessionGap, anonymous = false } = journey;
  const compiled: CompiledJourney = {
    id,
    key: keyOf(`journey:${id}`),
    persona: persona && compilePersona(persona),
    groups: groups && compileGroups(groups),
    state: journey.state as CompiledJourney['state'],
    steps: compileSteps(journey.steps, { journey: owner, path: '', depth: 0 }),
    wait: spans.compile(`${owner}, timeSpan`, journey.timeSpan ?? DEFAULT_WAIT),
    chance: compileOdds(journey.chance ?? 1),
    requires: (journey.requires ?? []).map(idOf) as string[],
    sessions: counts.compile(`${owner}, sessions`, journey.sessions ?? 1),
    sessionGap:
      sessionGap === undefined ? undefined : spans.compile(`${owner}, sessionGap`, sessionGap),
    anonymous,
  };
  const fewest = fewestEvents([compiled]);
  if (fewest > LIMITS.eventsPerUser) {
    throw new SynodeError(
      `${owner} makes at least ${formatCount(fewest)} events for each user, and the limit is ` +
        `${formatCount(LIMITS.eventsPerUser)}. Lower repeat or sessions, and run more users.`,
    );
  }
  return compiled;
}

/** Checks one journey or a list of them, and how they depend on each other. */
export function compileJourneys(journeys: Journeys): CompiledJourney[] {
  const compiled = Array.from([journeys].flat(), compileJourney);
  if (compiled.length === 0) throw new SynodeError('The list of journeys is empty. Pass one.');

  const earlier = new Set<string>();
  for (const { id, requires } of compiled) {
    if (earlier.has(id)) {
      throw new SynodeError(
        `Two journeys have the id ${show(id)}. Rename one, or use sessions to repeat a journey.`,
      );
    }
    const missing = requires.find((required) => !earlier.has(required));
    if (missing !== undefined) {
      throw new SynodeError(
        `Journey ${show(id)} requires ${show(missing)}, so no user could take it. ` +
          `Pass a list of journeys in which ${show(missing)} comes before it.`,
      );
    }
    earlier.add(id);
  }
  return compiled;
}
