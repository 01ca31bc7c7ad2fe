import { SynodeError } from '../synode-error.ts';
import { messageOf } from '../utils/format.ts';
import { fieldOf, toValidationIssue } from '../validation/issues.ts';
import type { Draw, Path } from './draw.ts';
import type { Schema } from './spec.ts';

/** A field that has no value which its schema accepts. A union may still try another member. */
export class FieldError extends SynodeError {}

/** A path as a message names it, such as `"items[2].price"`. */
export function nameOf(path: Path): string {
  return path.length > 0 ? `"${fieldOf(path)}"` : 'the payload';
}

/** The error for a value that could not be drawn. It shows the override that would supply one. */
export function cannotDraw(path: Path, reason: string): FieldError {
  return new FieldError(
    `fromSchema: cannot make ${nameOf(path)}: ${reason}. ${overrideAdvice(path)}`,
  );
}

/** A sentence with the override that sets the value at `path`. */
export function overrideAdvice(path: Path): string {
  const override = path
    .filter((key) => typeof key === 'string')
    .map((key) => (/^[a-z_$][\w$]*$/i.test(key) ? key : JSON.stringify(key)))
    .reduceRight((inner, key) => `{ ${key}: ${inner} }`, '…');
  return override === '…'
    ? 'Override the fields that the rule reads: fromSchema(schema, { field: … }).'
    : `Override it: fromSchema(schema, ${override}).`;
}

export interface Issue {
  /** From the top of the payload. */
  readonly path: Path;
  readonly message: string;
}

/** Why the schema rejects the value, if it does. */
export function firstIssue(schema: Schema, value: unknown, { path }: Draw): Issue | undefined {
  try {
    // Not `~standard.validate`, which makes a rejected promise of anything that a refinement throws.
    const issue = schema.safeParse(value).error?.issues[0];
    return issue && { path: [...path, ...toValidationIssue(issue).path], message: issue.message };
  } catch (cause) {
    const message = messageOf(cause);
    // A transform such as `JSON.parse` throws to reject a value.
    if (!message.includes('during synchronous parse')) return { path, message };
    throw new SynodeError(
      `fromSchema: ${nameOf(path)} has an async refinement or transform, and a payload is made ` +
        'synchronously. Pass the schema without it, and check the whole with `eventSchema`.',
      { cause },
    );
  }
}
