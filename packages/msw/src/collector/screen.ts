import type { Event } from '@synode/core';
import {
  describeIssue,
  type ExplainedIssue,
  messageOf,
  SchemaChecker,
  show,
  toValidationIssue,
} from '@synode/core/internal';
import type { CollectorOptions, Rejection } from './types.ts';

/** Sorts one request's events by their schemas. `refused` says that the sender should be told. */
export type Screen = (
  events: Event[],
) => Promise<{ kept: Event[]; rejected: Rejection[]; refused: boolean }>;

export function createScreen(owner: string, given: CollectorOptions['eventSchema'] = {}): Screen {
  const checker = new SchemaChecker(`${owner}: eventSchema`, given);

  async function issuesOf(event: Event): Promise<readonly ExplainedIssue[]> {
    try {
      return (await checker.check(event)) ?? [];
    } catch (error) {
      const message = `The schema threw: ${messageOf(error)}`;
      return [{ path: [], code: 'custom', message, field: '', received: event.payload }];
    }
  }

  return async (events) => {
    const kept: Event[] = [];
    const rejected: Rejection[] = [];
    for (const event of events) {
      const issues = await issuesOf(event);
      if (issues.length > 0) rejected.push(toRejection(event, issues));
      if (issues.length === 0 || checker.mode === 'warn') kept.push(event);
    }
    return { kept, rejected, refused: checker.mode === 'strict' && rejected.length > 0 };
  };
}

function toRejection(event: Event, issues: readonly ExplainedIssue[]): Rejection {
  const lines = issues.slice(0, 3).map(describeIssue);
  const reason = `${show(event.name)} failed its schema. ${lines.join('; ')}`;
  return { reason, event, issues: issues.map(toValidationIssue) };
}
