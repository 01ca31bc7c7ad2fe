import { SynodeError } from '../synode-error.ts';
import { show } from '../utils/format.ts';
import { isRecord } from '../utils/guards.ts';
import { nearest } from '../utils/nearest.ts';
import { type Rule, rules } from './rules.ts';

/** Throws unless `value` passes the rule. `subject` opens the message, as in "generate: users". */
export function checkValue(subject: string, value: unknown, rule: Rule): void {
  if (!rule.test(value)) {
    throw new SynodeError(`${subject} must be ${rule.expected}, but got ${show(value)}.`);
  }
}

/** Throws on an unknown, missing or wrong option. One that is `undefined` counts as not given. */
export function checkOptions(
  owner: string,
  options: unknown,
  shape: Readonly<Record<string, Rule>>,
): void {
  const known = Object.keys(shape);
  if (!isRecord(options)) {
    throw new SynodeError(
      `${owner}: expected an object, but got ${show(options)}. Its keys are ${known.join(', ')}.`,
    );
  }
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined || Object.hasOwn(shape, key)) continue;
    const guess = nearest(key, known);
    const advice = guess ? `Did you mean "${guess}"?` : `The options are ${known.join(', ')}.`;
    throw new SynodeError(`${owner}: unknown option ${show(key)}. ${advice}`);
  }
  for (const [key, rule] of Object.entries(shape)) {
    if (options[key] !== undefined) {
      checkValue(`${owner}: ${key}`, options[key], rule);
    } else if (rule.required) {
      throw new SynodeError(`${owner}: ${key} is missing. Pass ${rule.expected}.`);
    }
  }
}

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
