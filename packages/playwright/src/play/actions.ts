import type { Event } from '@synode/core';
import { checkValue, rules, SynodeError } from '@synode/core/internal/diagnostics';
import { type CompiledJourney, eventNames } from '@synode/core/internal/runs';
import { nearest, show } from '@synode/core/internal/utils';

/** What to do in the browser for each event, by its name. An event with no action is skipped. */
export type PlayActions<E extends Event = Event> = {
  readonly [Name in E['name']]?: (event: E & { name: Name }) => unknown;
};

/** Checks the actions against the events that the journeys can make, and returns them by name. */
export function checkActions(
  actions: unknown,
  journeys: readonly CompiledJourney[],
): Map<string, (event: Event) => unknown> {
  checkValue('synode.play: the actions', actions, rules.object);
  const given = Object.entries(actions as PlayActions).filter(([, action]) => action !== undefined);
  const byName = new Map(given as [string, (event: Event) => unknown][]);
  for (const [name, action] of byName) {
    checkValue(`synode.play: the action for ${show(name)}`, action, rules.function);
  }

  const names = eventNames(journeys);
  const withoutAction = [...names].filter((name) => !byName.has(name));
  // One set of actions may serve many journeys. A misspelling leaves some event without its own.
  const unknown = [...byName.keys()].find((name) => !names.has(name));
  if (unknown !== undefined && withoutAction.length > 0) {
    const guess = nearest(unknown, withoutAction);
    const advice = guess
      ? `Did you mean "${guess}"?`
      : `These have no action: ${withoutAction.join(', ')}.`;
    throw new SynodeError(`synode.play: the journey has no event ${show(unknown)}. ${advice}`);
  }
  if (byName.size === 0) {
    throw new SynodeError(
      `synode.play: there is no action. Give one for ${withoutAction.join(' or ')}.`,
    );
  }
  return byName;
}
