import { ignoreRejection } from '../diagnostics/callback-results.ts';
import { checkOptions } from '../diagnostics/check-options.ts';
import { type Rule, rules } from '../diagnostics/rules.ts';
import type { EventLike } from '../events/event-like.ts';
import { isAutomatic } from '../events/is-automatic.ts';
import { SynodeError } from '../synode-error.ts';
import { show } from '../utils/format.ts';
import { isPlainObject, isRecord, isThenable } from '../utils/guards.ts';
import { nearest } from '../utils/nearest.ts';
import { type ExplainedIssue, explainIssues } from './issues.ts';
import {
  checkPayload,
  type EventSchema,
  type EventSchemas,
  isSchema,
  type RawIssue,
} from './schema.ts';

/** How events are checked. Wherever this is taken, so is a bare `schema`. */
export interface EventSchemaConfig {
  readonly schema: EventSchemas;
  /** On a failure, `'strict'` (the default) throws, `'warn'` keeps the event and `'skip'` drops it. */
  readonly mode?: 'strict' | 'warn' | 'skip';
  /** How to treat an event that has no schema in the map. The default is `'pass'`. */
  readonly unknownEvents?: 'pass' | 'fail';
}

/** An event's issues: none if it passes, and `undefined` if no schema covers it. */
export type Issues = readonly ExplainedIssue[] | undefined;

/** The code of the issue of an event that has no schema, under `unknownEvents: 'fail'`. */
export const UNKNOWN_EVENT = 'unknown_event';

/** What `unknownEvents` must be. */
export const unknownEventsRule: Rule = rules.oneOf('pass', 'fail');

const CONFIG = {
  schema: rules.required(rules.custom('a schema, or a map of them by event name', () => true)),
  mode: rules.oneOf('strict', 'warn', 'skip'),
  unknownEvents: unknownEventsRule,
};

const ADVICE = 'Use defineEventSchema, a schema of Zod 3.25 or later, or any Standard Schema.';
const NONE: Issues = [];

interface Settings {
  /** Replaces the config's. */
  readonly unknownEvents?: EventSchemaConfig['unknownEvents'];
  /** Whether the events are a run's own, so that no SDK has added any. */
  readonly generated?: boolean;
}

/** Checks events against a schema, a map of schemas by event name, or a config that holds either. */
export class SchemaChecker {
  readonly mode: NonNullable<EventSchemaConfig['mode']>;
  /** The names in the map. There are none if one schema serves every event. */
  readonly names: readonly string[];
  readonly #forAll: EventSchema | undefined;
  // A Map, so that an event named "constructor" finds nothing that it was not given.
  readonly #byName: ReadonlyMap<string, EventSchema>;
  readonly #failsUnknown: boolean;
  readonly #generated: boolean;

  constructor(owner: string, given: unknown, settings: Settings = {}) {
    if (isConfig(given)) checkOptions(owner, given, CONFIG);
    const config = (isConfig(given) ? given : { schema: given }) as EventSchemaConfig;
    this.mode = config.mode ?? 'strict';
    this.#forAll = isSchema(config.schema) ? config.schema : undefined;
    this.#byName = this.#forAll ? new Map() : toMap(owner, config.schema);
    this.names = [...this.#byName.keys()];
    this.#failsUnknown = (settings.unknownEvents ?? config.unknownEvents) === 'fail';
    this.#generated = settings.generated ?? false;
  }

  /** It returns a promise only if the schema does. */
  check(event: EventLike): Issues | Promise<Issues> {
    const schema = this.#forAll ?? this.#byName.get(event.name);
    if (!schema) return this.#checkUnknown(event);
    const issues = checkPayload(schema, event.payload);
    if (!isThenable(issues)) return explain(issues, event);
    return issues.then((found) => explain(found, event));
  }

  /** `check` for callers that cannot wait. */
  checkSync(event: EventLike): Issues {
    const issues = this.check(event);
    if (!isThenable(issues)) return issues;
    ignoreRejection(issues);
    // Zod also answers with a promise when a synchronous refinement throws.
    throw new SynodeError(
      `The schema for ${show(event.name)} is async, or one of its refinements threw. Only ` +
        'generate, stream, check and a collector can wait for a schema: pass it as their eventSchema option.',
    );
  }

  #checkUnknown(event: EventLike): Issues {
    if (!this.#failsUnknown || (!this.#generated && isAutomatic(event))) return undefined;
    const guess = nearest(event.name, this.names);
    const advice = guess ? `Did you mean ${show(guess)}?` : 'Add one to the map.';
    const message = `No schema is named ${show(event.name)}. ${advice}`;
    return [{ path: [], code: UNKNOWN_EVENT, message, field: 'name', received: event.name }];
  }
}

function explain(issues: readonly RawIssue[], { payload }: EventLike): Issues {
  return issues.length === 0 ? NONE : explainIssues(issues, payload);
}

/** A map may have an event named "schema" or "mode", but then it has only schemas beside it. */
function isConfig(given: unknown): boolean {
  if (isSchema(given) || !isRecord(given)) return false;
  const { schema, ...others } = given;
  if (Object.values(others).some(isSchema)) return false;
  return schema !== undefined || Object.keys(CONFIG).some((key) => Object.hasOwn(given, key));
}

function toMap(owner: string, schemas: unknown): Map<string, EventSchema> {
  if (!isPlainObject(schemas)) {
    throw new SynodeError(
      `${owner}: expected a schema, or an object with one for each event name, ` +
        `but got ${show(schemas)}. ${ADVICE}`,
    );
  }
  const byName = new Map<string, EventSchema>();
  for (const [name, schema] of Object.entries(schemas)) {
    if (!isSchema(schema)) {
      throw new SynodeError(`${owner}: ${show(name)} has ${show(schema)}, not a schema. ${ADVICE}`);
    }
    byName.set(name, schema);
  }
  return byName;
}
