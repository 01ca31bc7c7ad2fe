import { checkDefinition } from '../diagnostics/check-options.ts';
import { rules } from '../diagnostics/rules.ts';
import type { Fields } from '../utils/guards.ts';
import type { UserContext } from './context.ts';

/** A kind of user. */
export interface PersonaDefinition<Traits = Fields> {
  readonly id: string;
  /** Called once for each user. */
  readonly traits: (context: UserContext) => Traits;
}

/**
 * Describes a kind of user by the traits that stay with each through all of their journeys.
 *
 * @example
 * ```ts
 * import { defineJourney, definePersona } from '@synode/core';
 *
 * const shopper = definePersona({
 *   id: 'shopper',
 *   traits: ({ random }) => ({ member: random.chance(0.2) }),
 * });
 *
 * export const checkout = defineJourney({
 *   id: 'checkout',
 *   persona: shopper,
 *   steps: [{ event: 'purchase', chance: ({ traits }) => (traits.member ? 0.8 : 0.3) }],
 * });
 * ```
 */
export function definePersona<Traits>(
  definition: PersonaDefinition<Traits>,
): PersonaDefinition<Traits> {
  checkDefinition('Persona', definition, { traits: rules.required(rules.function) });
  return definition;
}
