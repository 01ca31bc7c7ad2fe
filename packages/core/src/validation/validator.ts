import type { Event } from '../events/event.ts';
import type { Seed } from '../random/seed.ts';
import { SynodeError } from '../synode-error.ts';
import { formatCount, messageOf, show } from '../utils/format.ts';
import { isThenable } from '../utils/guards.ts';
import { describeIssue, toValidationIssue } from './issues.ts';
import { type Issues, SchemaChecker } from './schema-checker.ts';
import { SynodeValidationError } from './validation-error.ts';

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

/** Validates one run's events, and counts the results. */
export class Validator {
  readonly summary = emptyValidationSummary();
  readonly #checker: SchemaChecker;
  readonly #seed: Seed;

  constructor(owner: string, config: object, seed: Seed) {
    if (Reflect.ownKeys(config).length === 0) {
      throw new SynodeError(`${owner}: schema is missing. Pass a schema, or a map of them.`);
    }
    this.#checker = new SchemaChecker(owner, config, { generated: true });
    this.#seed = seed;
  }

  /** Whether the event goes on to the output. */
  shouldKeep(event: Event, canWait: boolean): boolean | Promise<boolean> {
    let issues;
    try {
      issues = canWait ? this.#checker.check(event) : this.#checker.checkSync(event);
    } catch (cause) {
      this.#throwSchemaError(event, cause);
    }
    if (!isThenable(issues)) return this.#record(event, issues);
    return issues.then(
      (found) => this.#record(event, found),
      (cause: unknown) => this.#throwSchemaError(event, cause),
    );
  }

  /** In warn mode, prints what failed. */
  report(): void {
    const { eventsInvalid, eventsValidated, validationErrors } = this.summary;
    if (this.#checker.mode !== 'warn' || eventsInvalid === 0) return;
    const lines = validationErrors.map(
      ({ eventName, path, message }) => `${eventName}, ${path || 'payload'}: ${message}`,
    );
    console.warn(
      `Synode: ${formatCount(eventsInvalid)} of ${formatCount(eventsValidated)} events failed validation ` +
        `(seed ${JSON.stringify(this.#seed)}). The first failures:${indented([...new Set(lines)])}`,
    );
  }

  #record(event: Event, issues: Issues): boolean {
    if (!issues) return true;
    const { summary } = this;
    summary.eventsValidated++;
    if (issues.length === 0) {
      summary.eventsValid++;
      return true;
    }
    summary.eventsInvalid++;
    const spaceLeft = KEPT_ERRORS - summary.validationErrors.length;
    for (const { path, message } of issues.slice(0, spaceLeft)) {
      summary.validationErrors.push({ eventName: event.name, path: path.join('.'), message });
    }
    const { mode } = this.#checker;
    if (mode !== 'strict') return mode === 'warn';

    throw new SynodeValidationError(
      `${this.#name(event)} failed its schema:${indented(issues.map(describeIssue))}\n` +
        "Fix the payload or the schema, or set mode to 'warn' or 'skip' to go on.",
      { event, issues: issues.map(toValidationIssue) },
    );
  }

  #throwSchemaError(event: Event, cause: unknown): never {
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
