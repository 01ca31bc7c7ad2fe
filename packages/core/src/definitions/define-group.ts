import { checkDefinition } from '../diagnostics/check-options.ts';
import { LIMITS } from '../diagnostics/limits.ts';
import { rules } from '../diagnostics/rules.ts';
import { keyOf } from '../random/key.ts';
import { SynodeError } from '../synode-error.ts';
import { show } from '../utils/format.ts';
import type { CompiledGroups, CompiledJourney } from './compiled.ts';
import type { GroupDefinition } from './group.ts';
import { countReader } from './ranges.ts';

export const sizes = countReader(rules.integer(1, LIMITS.groupSize));

export function compileGroups(definition: GroupDefinition<unknown>): CompiledGroups {
  const owner = checkDefinition('Group', definition, {
    size: rules.required(sizes.orFunction),
    traits: rules.function,
  });
  const size = sizes.compile(`${owner}, size`, definition.size);
  return { definition, key: keyOf(`group:${definition.id}`), size };
}

/** The groups of a run: those that it was given, or else the ones that its journeys name. */
export function groupsOf(
  journeys: readonly CompiledJourney[],
  ofRun?: GroupDefinition<unknown>,
): CompiledGroups | undefined {
  if (ofRun) return compileGroups(ofRun);
  const [first, ...others] = journeys.filter(({ groups }) => groups);
  const other = others.find(({ groups }) => groups?.definition !== first?.groups?.definition);
  if (other) {
    throw new SynodeError(
      `The journeys ${show(first?.id)} and ${show(other.id)} have different groups, but a user ` +
        'is in only one. Give both the same definition, or pass groups to the run.',
    );
  }
  return first?.groups;
}

/**
 * Describes the accounts that users belong to. Pass it as `groups`, to a run or to a journey.
 *
 * @example
 * ```ts
 * import { collect, defineGroup, defineJourney } from '@synode/core';
 *
 * const teams = defineGroup({
 *   id: 'teams',
 *   size: { min: 2, max: 8 },
 *   traits: ({ random }) => ({ plan: random.weighted({ free: 8, pro: 2 }) }),
 * });
 *
 * const work = defineJourney({
 *   id: 'work',
 *   groups: teams,
 *   steps: [{ event: 'app_opened', payload: ({ group }) => ({ plan: group.traits.plan }) }],
 * });
 *
 * for (const event of collect(work, { users: 20, seed: 1 })) console.log(event.groupId);
 * ```
 */
export function defineGroup<Traits = Record<string, unknown>>(
  definition: GroupDefinition<Traits>,
): GroupDefinition<Traits> {
  compileGroups(definition);
  return definition;
}
