import { checkDefinition } from '../diagnostics/check-options.ts';
import { rules } from '../diagnostics/rules.ts';
import { type Fields, isRecord } from '../utils/guards.ts';
import type { UserContext } from './context.ts';

/** A kind of user. */
export interface PersonaDefinition<Traits = Fields, UserState = unknown> {
  readonly id: string;
  /** Called once for each user. */
  readonly traits: (context: UserContext) => Traits;
  /** Makes `context.userState`, which lasts over all of a user's visits and journeys. */
  state?(context: UserContext & { readonly traits: Traits }): UserState;
}

const noTraits = (): Fields => ({});

/**
 * Describes a kind of user by the traits and the state that stay with each through all of their journeys.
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
export function definePersona<
  Traits = Record<string, unknown>,
  UserState = Record<string, unknown>,
>(
  definition: Pick<PersonaDefinition, 'id'> & Partial<PersonaDefinition<Traits, UserState>>,
): PersonaDefinition<Traits, UserState>;
export function definePersona(definition: Partial<PersonaDefinition>): Partial<PersonaDefinition> {
  const hasState = isRecord(definition) && definition.state !== undefined;
  checkDefinition('Persona', definition, {
    traits: hasState ? rules.function : rules.required(rules.function),
    state: rules.function,
  });
  return definition.traits ? definition : { ...definition, traits: noTraits };
}
