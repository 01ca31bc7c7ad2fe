import { isThenable } from '../utils/guards.ts';

/** An issue as a Standard Schema reports it. Libraries add fields of their own. */
export interface RawIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export interface SchemaResult {
  readonly issues?: readonly RawIssue[] | undefined;
}

/** A schema for a payload: Zod 3.25 or 4, or any other Standard Schema. */
export interface EventSchema {
  readonly '~standard': {
    readonly version: 1;
    readonly validate: (value: unknown) => SchemaResult | Promise<SchemaResult>;
  };
}

/** One schema for every event, or a schema for each event name. */
export type EventSchemas = EventSchema | Readonly<Record<string, EventSchema>>;

export function isSchema(value: unknown): value is EventSchema {
  const standard = (value as Partial<EventSchema> | null | undefined)?.['~standard'];
  return standard?.version === 1 && typeof standard.validate === 'function';
}

const NONE: readonly RawIssue[] = [];
const UNEXPLAINED: readonly RawIssue[] = [{ message: 'The schema rejected it without a message' }];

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
