import type { Event, EventSchemaConfig } from '@synode/core';
import {
  checkOptions,
  checkPayload,
  explainIssues,
  isRecord,
  isSchema,
  messageOf,
  rules,
  schemaLookup,
  show,
  toValidationIssue,
  type RawIssue,
} from '@synode/core/internal';
import type { CollectorOptions, Rejection } from './types.ts';

/** Sorts one request's events by their schemas. `refused` says that the sender should be told. */
export type Screen = (
  events: Event[],
) => Promise<{ kept: Event[]; rejected: Rejection[]; refused: boolean }>;

const CONFIG = {
  schema: rules.anything,
  mode: rules.oneOf('strict', 'warn', 'skip'),
  unknownEvents: rules.oneOf('pass', 'fail'),
};

const UNKNOWN_EVENT = { message: 'No schema has this name', code: 'unknown_event' };

export function createScreen(owner: string, given: CollectorOptions['eventSchema'] = {}): Screen {
  const config = isConfig(given) ? given : { schema: given };
  checkOptions(`${owner}: eventSchema`, config, CONFIG);
  const { mode = 'strict', unknownEvents } = config;
  const schemaFor = schemaLookup(`${owner}: eventSchema`, config.schema);

  async function issuesOf({ name, payload }: Event): Promise<readonly RawIssue[]> {
    const schema = schemaFor(name);
    if (!schema) return unknownEvents === 'fail' ? [UNKNOWN_EVENT] : [];
    try {
      return await checkPayload(schema, payload);
    } catch (error) {
      return [{ message: `The schema threw: ${messageOf(error)}` }];
    }
  }

  return async (events) => {
    const kept: Event[] = [];
    const rejected: Rejection[] = [];
    for (const event of events) {
      const issues = await issuesOf(event);
      if (issues.length > 0) rejected.push(toRejection(event, issues));
      if (issues.length === 0 || mode === 'warn') kept.push(event);
    }
    return { kept, rejected, refused: mode === 'strict' && rejected.length > 0 };
  };
}

function isConfig(given: unknown): given is EventSchemaConfig {
  return isRecord(given) && !isSchema(given) && Object.hasOwn(given, 'schema');
}

function toRejection(event: Event, issues: readonly RawIssue[]): Rejection {
  const faults = explainIssues(issues, event.payload)
    .slice(0, 3)
    .map(
      ({ field, message, received }) => `${field || 'payload'}: ${message} (got ${show(received)})`,
    );
  const reason = `${show(event.name)} failed its schema. ${faults.join('; ')}`;
  return { reason, event, issues: issues.map(toValidationIssue) };
}
