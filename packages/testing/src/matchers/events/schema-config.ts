import type { EventSchemaConfig, EventSchemas } from '@synode/core';
import { checkOptions, isPlainObject, isSchema, rules, type Rule } from '@synode/core/internal';

/** What `unknownEvents` must be. */
export const unknownEventsRule: Rule = rules.oneOf('pass', 'fail');

/** A schema, a map or a run's `eventSchema` option, all in the form of the last. */
export function schemaConfig(
  owner: string,
  given: EventSchemas | EventSchemaConfig,
): EventSchemaConfig {
  if (!isConfig(given)) return { schema: given };
  checkOptions(owner, given, {
    schema: rules.anything,
    mode: rules.oneOf('strict', 'warn', 'skip'),
    unknownEvents: unknownEventsRule,
  });
  return given;
}

/** A map may have an event named "schema", but then it has only schemas beside it. */
function isConfig(given: unknown): given is EventSchemaConfig {
  if (isSchema(given) || !isPlainObject(given)) return false;
  const { schema, ...others } = given;
  return schema !== undefined && !Object.values(others).some(isSchema);
}
