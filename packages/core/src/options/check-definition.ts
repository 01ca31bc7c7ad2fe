import { show } from '../errors/show.ts';
import { isRecord } from '../values/guards.ts';
import { checkOptions } from './check-options.ts';
import { type Rule, rules } from './rules.ts';

/** Checks something that has an `id`. Returns its name for messages, such as `Journey "checkout"`. */
export function checkDefinition(
  kind: string,
  definition: unknown,
  shape: Readonly<Record<string, Rule>>,
): string {
  const id = isRecord(definition) ? definition.id : undefined;
  const owner = rules.text.test(id) ? `${kind} ${show(id)}` : kind;
  checkOptions(owner, definition, { id: rules.required(rules.text), ...shape });
  return owner;
}
