import { show } from '../errors/show.ts';
import { SynodeError } from '../errors/synode-error.ts';
import { isThenable } from '../values/guards.ts';
import { abandon } from '../values/returned.ts';
import type { EventSchema, RawIssue, SchemaResult } from './schema.ts';

const NONE: readonly RawIssue[] = [];
const UNEXPLAINED: readonly RawIssue[] = [{ message: 'The schema refused it without a reason' }];

function issuesOf({ issues }: SchemaResult): readonly RawIssue[] {
  if (!issues) return NONE;
  return issues.length > 0 ? issues : UNEXPLAINED;
}

/** What is wrong with a payload: nothing, if it passes. What the schema outputs is ignored. */
export function checkPayload(
  schema: EventSchema,
  payload: unknown,
): readonly RawIssue[] | Promise<readonly RawIssue[]> {
  const result = schema['~standard'].validate(payload);
  return isThenable(result) ? Promise.resolve(result).then(issuesOf) : issuesOf(result);
}

/** `checkPayload` for callers that cannot wait. */
export function checkPayloadSync(
  schema: EventSchema,
  event: { readonly name: string; readonly payload: unknown },
): readonly RawIssue[] {
  const issues = checkPayload(schema, event.payload);
  if (!isThenable(issues)) return issues;
  abandon(issues);
  // Zod also answers with a promise when a synchronous refinement throws.
  throw new SynodeError(
    `The schema for ${show(event.name)} is async, or one of its refinements threw. ` +
      'Only generate and stream can wait for a schema: pass it as their eventSchema option.',
  );
}
