import { show } from '../errors/show.ts';
import { SynodeError } from '../errors/synode-error.ts';
import { isPlainObject } from '../values/guards.ts';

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

/** Checks `schemas`, and returns the function that finds an event's schema by its name. */
export function schemaLookup(
  owner: string,
  schemas: unknown,
): (name: string) => EventSchema | undefined {
  if (isSchema(schemas)) return () => schemas;
  const advice = 'Use defineEventSchema, a schema of Zod 3.25 or later, or any Standard Schema.';
  if (!isPlainObject(schemas)) {
    throw new SynodeError(
      `${owner}: expected a schema, or an object with one for each event name, ` +
        `but got ${show(schemas)}. ${advice}`,
    );
  }
  // A Map, so that an event named "constructor" finds nothing that it was not given.
  const byName = new Map<string, EventSchema>();
  for (const [name, schema] of Object.entries(schemas)) {
    if (!isSchema(schema)) {
      throw new SynodeError(`${owner}: ${show(name)} has ${show(schema)}, not a schema. ${advice}`);
    }
    byName.set(name, schema);
  }
  return (name) => byName.get(name);
}
