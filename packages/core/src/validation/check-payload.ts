import { isThenable } from '../values/guards.ts';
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
