import type { EventSchemas } from '@synode/core';
import { checkPayloadSync, schemaLookup, show } from '@synode/core/internal';
import { isEvent } from './events/seen-event.ts';
import { faultGroups } from './explain/fault-groups.ts';
import { mapAdvice, schemaFaults } from './explain/schema-faults.ts';
import { quote, rows, who } from './explain/words.ts';
import { nothingChecked, result, type MatcherContext, type MatcherResult } from './result.ts';

const NAME = 'toMatchEventSchema';

export function toMatchEventSchema(
  this: MatcherContext,
  received: unknown,
  schemas: EventSchemas,
): MatcherResult {
  const schemaFor = schemaLookup(NAME, schemas);
  // As an asymmetric matcher it meets values of every kind, and one that is no event is no match.
  if (!isEvent(received)) {
    return nothingChecked(this, NAME, `expected one event, but got ${show(received, 50)}.`, [
      'Pass the whole event, with its name and payload. For a list, use toPassSchema.',
    ]);
  }
  const schema = schemaFor(received.name);
  if (!schema) {
    return nothingChecked(this, NAME, `the map has no schema for ${quote(received.name)}.`, [
      mapAdvice(received.name, schemas),
    ]);
  }

  const issues = checkPayloadSync(schema, received);
  return result(NAME, issues.length === 0, () =>
    issues.length === 0
      ? [
          'the event passed its schema, but expected it to fail.',
          rows(['event', who(received)], ['payload', show(received.payload)]),
        ]
      : [
          'the event failed its schema.',
          ...faultGroups(
            schemaFaults(received, issues, () => who(received)),
            'event',
          ),
        ],
  );
}
