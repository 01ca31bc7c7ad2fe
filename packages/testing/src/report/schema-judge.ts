import type { EventSchemaConfig } from '@synode/core';
import { checkPayloadSync, explainIssues, schemaLookup, show } from '@synode/core/internal';
import type { SeenEvent } from '../matchers/events/seen-event.ts';
import { mapAdvice } from '../matchers/explain/schema-faults.ts';
import type { Issue } from './report-data.ts';

/** Gives an event's schema failures, or `undefined` if no schema covers it. */
export type Judge = (event: SeenEvent) => Issue[] | undefined;

/** An array of a thousand bad items is one mistake. */
const MAX_ISSUES = 10;

export function schemaJudge(owner: string, { schema, unknownEvents }: EventSchemaConfig): Judge {
  const schemaFor = schemaLookup(owner, schema);
  return ({ name, payload }) => {
    const found = schemaFor(name);
    if (found) {
      return explainIssues(checkPayloadSync(found, { name, payload }), payload)
        .slice(0, MAX_ISSUES)
        .map(({ field, message, received }) => ({ field, message, received: show(received) }));
    }
    if (unknownEvents !== 'fail') return undefined;
    const message = `No schema has this name. ${mapAdvice(name, schema)}`;
    return [{ field: 'name', message, received: show(name) }];
  };
}
