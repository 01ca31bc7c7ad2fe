import { messageOf } from '../errors/message-of.ts';
import { SynodeError } from '../errors/synode-error.ts';
import { toValidationIssue } from '../validation/issues.ts';
import type { Draw, Path } from './draw.ts';
import { nameOf } from './field-error.ts';
import type { Schema } from './spec.ts';

export interface Issue {
  /** From the top of the payload. */
  readonly path: Path;
  readonly message: string;
}

/** Why the schema turns the value down, if it does. */
export function firstIssue(schema: Schema, value: unknown, { path }: Draw): Issue | undefined {
  try {
    // Not `~standard.validate`, which makes a rejected promise of anything that a refinement throws.
    const issue = schema.safeParse(value).error?.issues[0];
    return issue && { path: [...path, ...toValidationIssue(issue).path], message: issue.message };
  } catch (cause) {
    const message = messageOf(cause);
    // A transform such as `JSON.parse` throws to say no.
    if (!message.includes('during synchronous parse')) return { path, message };
    throw new SynodeError(
      `fromSchema: ${nameOf(path)} has an async refinement or transform, and a payload is made ` +
        'synchronously. Pass the schema without it, and check the whole with `eventSchema`.',
      { cause },
    );
  }
}
