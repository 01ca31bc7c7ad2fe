import type { EventSchemaConfig, EventSchemas } from '@synode/core';
import { isEventLike } from '@synode/core/internal/events';
import { show } from '@synode/core/internal/utils';
import { SchemaChecker } from '@synode/core/internal/validation';
import { requirePayload } from '../events/visible-fields.ts';
import { groupFailures } from '../messages/failure-groups.ts';
import { describeEvent, formatRows, quote } from '../messages/format.ts';
import { mapAdvice, schemaFailures } from '../messages/schema-failures.ts';
import { type MatcherContext, type MatcherResult, nothingChecked, result } from './result.ts';

const NAME = 'toMatchEventSchema';

export function toMatchEventSchema(
  this: MatcherContext,
  received: unknown,
  schemas: EventSchemas | EventSchemaConfig,
): MatcherResult {
  // One event with no schema fails either way, since nothing would be checked.
  const checker = new SchemaChecker(NAME, schemas, { unknownEvents: 'pass' });
  // As an asymmetric matcher it receives values of every kind, and one that is not an event does
  // not match.
  if (!isEventLike(received)) {
    return nothingChecked(this, NAME, `expected one event, but got ${show(received, 50)}.`, [
      'Pass the whole event, with its name and payload. For a list, use toPassSchema.',
    ]);
  }
  const issues = checker.checkSync(received);
  if (!issues) {
    return nothingChecked(this, NAME, `the map has no schema for ${quote(received.name)}.`, [
      mapAdvice(received.name, checker.names),
    ]);
  }

  requirePayload(NAME, received, 'the event', checker);
  return result(NAME, issues.length === 0, () =>
    issues.length === 0
      ? [
          'the event passed its schema, but expected it to fail.',
          formatRows(['event', describeEvent(received)], ['payload', show(received.payload)]),
        ]
      : [
          'the event failed its schema.',
          ...groupFailures(
            schemaFailures(received, issues, () => describeEvent(received)),
            'event',
          ),
        ],
  );
}
