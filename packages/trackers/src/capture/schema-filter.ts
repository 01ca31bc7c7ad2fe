import type { Event, EventSchemaConfig, EventSchemas, ValidationIssue } from '@synode/core';
import { isThenable, messageOf, show } from '@synode/core/internal/utils';
import {
  describeIssue,
  type Issues,
  SchemaChecker,
  toValidationIssue,
} from '@synode/core/internal/validation';

/** An event that failed `eventSchema`, or a body that could not be read. */
export interface Rejection<E extends Event = Event> {
  /** What was wrong, on one line. */
  reason: string;
  /** `undefined` for a body that could not be read. */
  event: E | undefined;
  issues: ValidationIssue[];
}

/** One request's events, sorted by their schemas. */
export interface Filtered {
  readonly kept: Event[];
  readonly rejected: Rejection[];
  /** Whether the sender should be told that none arrived. */
  readonly refused: boolean;
}

/** It returns a promise only if a schema does. */
export type SchemaFilter = (events: Event[]) => Filtered | Promise<Filtered>;

export function createSchemaFilter(
  owner: string,
  given: EventSchemas | EventSchemaConfig = {},
): SchemaFilter {
  const checker = new SchemaChecker(`${owner}: eventSchema`, given);

  function issuesOf(event: Event): Issues | Promise<Issues> {
    const threw = (error: unknown): Issues => {
      const message = `The schema threw: ${messageOf(error)}`;
      return [{ path: [], code: 'custom', message, field: '', received: event.payload }];
    };
    try {
      const issues = checker.check(event);
      return isThenable(issues) ? issues.catch(threw) : issues;
    } catch (error) {
      return threw(error);
    }
  }

  function sort(events: Event[], results: readonly Issues[]): Filtered {
    const rejected = events.flatMap((event, index) => toRejection(event, results[index]) ?? []);
    const kept = events.filter((_, index) => checker.mode === 'warn' || !results[index]?.length);
    return { kept, rejected, refused: checker.mode === 'strict' && rejected.length > 0 };
  }

  return (events) => {
    const results = events.map(issuesOf);
    if (!results.some(isThenable)) return sort(events, results as Issues[]);
    return Promise.all(results.map(async (issues) => issues)).then((all) => sort(events, all));
  };
}

function toRejection(event: Event, issues: Issues): Rejection | undefined {
  if (!issues?.length) return undefined;
  const lines = issues.slice(0, 3).map(describeIssue);
  const reason = `${show(event.name)} failed its schema. ${lines.join('; ')}`;
  return { reason, event, issues: issues.map(toValidationIssue) };
}
