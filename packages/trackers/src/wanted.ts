// What the `waitFor` of a collector and that of the analytics fixture have in common.
import type { Event } from '@synode/core';
import { nearest, type Rule, rules, show } from '@synode/core/internal';

/** An event's name, a test of an event, or a number of events. */
export type Wanted<E extends Event = Event> = string | number | ((event: E) => boolean);

export const wantedRule: Rule = rules.custom(
  "an event's name, a function of an event, or a count of 1 or more",
  rules.either(rules.text, rules.function, rules.integer(1)).test,
);

/** The first event that is wanted, or all of them once there are enough. */
export function findWanted<E extends Event>(
  events: readonly E[],
  wanted: Wanted<E>,
): E | E[] | undefined {
  if (typeof wanted === 'number') return events.length >= wanted ? [...events] : undefined;
  return events.find(typeof wanted === 'string' ? ({ name }) => name === wanted : wanted);
}

/** The sentence for a wait that ran out, with the name that was most likely meant. */
export function waitedInVain(
  timeout: number,
  wanted: Wanted<never>,
  names: Iterable<string>,
): string {
  const waited = `waited ${timeout} ms for`;
  if (typeof wanted === 'function') return `${waited} a matching event.`;
  if (typeof wanted === 'number')
    return `${waited} ${wanted === 1 ? 'an event' : `${wanted} events`}.`;
  const guess = nearest(wanted, new Set(names));
  return `${waited} ${show(wanted)}.${guess ? ` Did you mean ${show(guess)}?` : ''}`;
}
