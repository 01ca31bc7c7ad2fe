import type { EventSchemaConfig, EventSchemas } from '@synode/core';
import { checkOptions, rules } from '@synode/core/internal/diagnostics';
import { asEvent, type EventLike, listIn } from '@synode/core/internal/events';
import {
  type ExplainedIssue,
  SchemaChecker,
  UNKNOWN_EVENT,
  unknownEventsRule,
} from '@synode/core/internal/validation';
import type { Located } from '../events/located.ts';
import { requirePayload } from '../events/visible-fields.ts';
import { type Failure, groupFailures } from '../messages/failure-groups.ts';
import { countNames, describeLocated, formatShare, pluralize, quote } from '../messages/format.ts';
import { mapAdvice, schemaFailures } from '../messages/schema-failures.ts';
import {
  type Explanation,
  type MatcherContext,
  type MatcherResult,
  noEvents,
  nothingChecked,
  result,
} from './result.ts';

const NAME = 'toPassSchema';

/** The options of `toPassSchema`. */
export interface PassSchemaOptions {
  /** How to treat an event that has no schema in the map. The default is `'pass'`. */
  unknownEvents?: 'pass' | 'fail';
  /** Lets an empty list pass. */
  allowEmpty?: boolean;
}

interface InvalidEvent extends Located {
  readonly issues: readonly ExplainedIssue[];
}

export function toPassSchema(
  this: MatcherContext,
  received: unknown,
  expected: EventSchemas | EventSchemaConfig,
  options: PassSchemaOptions = {},
): MatcherResult {
  checkOptions(NAME, options, { unknownEvents: unknownEventsRule, allowEmpty: rules.boolean });
  // A config's mode says what a run does with a bad event. Here, a bad event always fails.
  const checker = new SchemaChecker(NAME, expected, options);
  const list = listIn(received, NAME);
  if (list.length === 0 && !options.allowEmpty) {
    return noEvents(this, NAME, 'If an empty list is fine, pass { allowEmpty: true }.');
  }

  const { invalid, unchecked } = validateAll(list, checker);
  if (unchecked[0] && unchecked.length === list.length) {
    return nothingChecked(this, NAME, 'the map covers none of the events.', [
      `Names received: ${countNames(unchecked)}`,
      mapAdvice(unchecked[0].name, checker.names),
    ]);
  }

  const explain = (): Explanation => {
    if (invalid.length > 0) {
      const failures = invalid.flatMap((invalidEvent) => failuresOf(invalidEvent, checker.names));
      return [
        `${formatShare(invalid.length, list.length, 'event')} failed.`,
        ...groupFailures(failures, 'event'),
      ];
    }
    return [
      `${pluralize(list.length - unchecked.length, 'event')} passed, but expected one to fail.`,
      unchecked.length > 0 ? [`Not in the map, so not checked: ${countNames(unchecked)}`] : [],
    ];
  };
  return result(NAME, invalid.length === 0, explain, () => invalid);
}

/** Reads each event once: a second pass over a long list would cost a tenth of the schemas' time. */
function validateAll(
  list: readonly unknown[],
  checker: SchemaChecker,
): { invalid: InvalidEvent[]; unchecked: EventLike[] } {
  const invalid: InvalidEvent[] = [];
  const unchecked: EventLike[] = [];
  for (let index = 0; index < list.length; index++) {
    const event = asEvent(list[index], index, NAME);
    const issues = checker.checkSync(event);
    if (issues && issues[0]?.code !== UNKNOWN_EVENT) requirePayload(NAME, event, index, checker);
    if (!issues) unchecked.push(event);
    else if (issues.length > 0) invalid.push({ event, index, issues });
  }
  return { invalid, unchecked };
}

function failuresOf(invalidEvent: InvalidEvent, names: readonly string[]): Failure[] {
  const { event, issues } = invalidEvent;
  if (issues[0]?.code !== UNKNOWN_EVENT)
    return schemaFailures(event, issues, () => describeLocated(invalidEvent));
  return [
    {
      title: `${quote(event.name)} has no schema`,
      details: () => [
        ['event', describeLocated(invalidEvent)],
        ['cause', mapAdvice(event.name, names)],
      ],
    },
  ];
}
