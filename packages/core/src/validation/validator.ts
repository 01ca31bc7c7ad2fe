import { grouped } from '../errors/grouped.ts';
import { messageOf } from '../errors/message-of.ts';
import { nearest } from '../errors/nearest.ts';
import { show } from '../errors/show.ts';
import { SynodeError } from '../errors/synode-error.ts';
import type { Event } from '../event.ts';
import { checkOptions } from '../options/check-options.ts';
import { rules } from '../options/rules.ts';
import type { Seed } from '../random/seed.ts';
import { checkPayload, checkPayloadSync } from './check-payload.ts';
import { explainIssues } from './explain-issues.ts';
import { toValidationIssue } from './issues.ts';
import { type EventSchemas, isSchema, type RawIssue, schemaLookup } from './schema.ts';
import { SynodeValidationError } from './validation-error.ts';

/** How a run checks its events. */
export interface EventSchemaConfig {
  readonly schema: EventSchemas;
  /** On a failure, `'strict'` (the default) throws, `'warn'` keeps the event and `'skip'` drops it. */
  readonly mode?: 'strict' | 'warn' | 'skip';
  /** What a name that is missing from the map does. The default is `'pass'`. */
  readonly unknownEvents?: 'pass' | 'fail';
}

/** What validation found. Events that had no schema are not counted. */
export interface ValidationSummary {
  eventsValidated: number;
  eventsValid: number;
  eventsInvalid: number;
  /** The first 50 issues. */
  validationErrors: { eventName: string; path: string; message: string }[];
}

export function emptyValidationSummary(): ValidationSummary {
  return { eventsValidated: 0, eventsValid: 0, eventsInvalid: 0, validationErrors: [] };
}

const KEPT_ERRORS = 50;
const SHOWN_LINES = 8;

/** Judges one run's events, and keeps count. */
export class Validator {
  readonly summary = emptyValidationSummary();
  readonly #config: EventSchemaConfig;
  readonly #schemaFor: ReturnType<typeof schemaLookup>;
  readonly #seed: Seed;

  constructor(owner: string, config: EventSchemaConfig, seed: Seed) {
    if (isSchema(config) || !Object.hasOwn(config, 'schema')) {
      throw new SynodeError(`${owner}: schema is missing. Pass { schema: yourSchemaOrMap }.`);
    }
    checkOptions(owner, config, {
      schema: rules.anything,
      mode: rules.oneOf('strict', 'warn', 'skip'),
      unknownEvents: rules.oneOf('pass', 'fail'),
    });
    this.#schemaFor = schemaLookup(`${owner}.schema`, config.schema);
    this.#config = config;
    this.#seed = seed;
  }

  /** Whether the event goes on to the output. */
  admit(event: Event, canWait: boolean): boolean | Promise<boolean> {
    const schema = this.#schemaFor(event.name);
    if (!schema) return this.#config.unknownEvents !== 'fail' || this.#judgeUnknown(event);
    let issues;
    try {
      issues = canWait ? checkPayload(schema, event.payload) : checkPayloadSync(schema, event);
    } catch (cause) {
      this.#crashed(event, cause);
    }
    if (!(issues instanceof Promise)) return this.#judge(event, issues);
    return issues.then(
      (found) => this.#judge(event, found),
      (cause: unknown) => this.#crashed(event, cause),
    );
  }

  /** In warn mode, prints what failed. */
  report(): void {
    const { eventsInvalid, eventsValidated, validationErrors } = this.summary;
    if (this.#config.mode !== 'warn' || eventsInvalid === 0) return;
    const lines = validationErrors.map(
      ({ eventName, path, message }) => `${eventName}, ${path || 'payload'}: ${message}`,
    );
    console.warn(
      `Synode: ${grouped(eventsInvalid)} of ${grouped(eventsValidated)} events failed validation ` +
        `(seed ${JSON.stringify(this.#seed)}). The first faults:${indented([...new Set(lines)])}`,
    );
  }

  #judgeUnknown(event: Event): boolean {
    const guess = nearest(event.name, Object.keys(this.#config.schema));
    const advice = guess ? `Did you mean ${show(guess)}?` : 'Add one to the map.';
    const message = `No schema is named ${show(event.name)}. ${advice}`;
    return this.#judge(event, [{ message, code: 'unknown_event' } as RawIssue]);
  }

  #judge(event: Event, issues: readonly RawIssue[]): boolean {
    const { summary } = this;
    summary.eventsValidated++;
    if (issues.length === 0) {
      summary.eventsValid++;
      return true;
    }
    summary.eventsInvalid++;
    const room = KEPT_ERRORS - summary.validationErrors.length;
    for (const { path, message } of issues.slice(0, room).map(toValidationIssue)) {
      summary.validationErrors.push({ eventName: event.name, path: path.join('.'), message });
    }
    const { mode = 'strict' } = this.#config;
    if (mode !== 'strict') return mode === 'warn';

    const lines = explainIssues(issues, event.payload).map(
      ({ field, message, received }) => `${field || 'payload'}: ${message} (got ${show(received)})`,
    );
    throw new SynodeValidationError(
      `${this.#name(event)} failed its schema:${indented(lines)}\n` +
        "Mend the payload or the schema, or set mode to 'warn' or 'skip' to go on.",
      { event, issues: issues.map(toValidationIssue) },
    );
  }

  #crashed(event: Event, cause: unknown): never {
    throw new SynodeError(`${this.#name(event)} could not be checked: ${messageOf(cause)}`, {
      cause,
    });
  }

  #name({ name, userId }: Event): string {
    return `Event ${show(name)} of user ${userId} (seed ${JSON.stringify(this.#seed)})`;
  }
}

function indented(lines: string[]): string {
  const hidden = lines.length - SHOWN_LINES;
  const shown = hidden > 0 ? [...lines.slice(0, SHOWN_LINES), `and ${hidden} more`] : lines;
  return shown.map((line) => `\n  ${line}`).join('');
}
