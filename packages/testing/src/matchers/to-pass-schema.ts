import type { EventSchemaConfig, EventSchemas } from '@synode/core';
import {
  checkOptions,
  checkPayloadSync,
  rules,
  schemaLookup,
  type RawIssue,
} from '@synode/core/internal';
import { asEvent, listIn } from './events/events-of.ts';
import { schemaConfig, unknownEventsRule } from './events/schema-config.ts';
import type { Located, SeenEvent } from './events/seen-event.ts';
import { faultGroups, type Fault } from './explain/fault-groups.ts';
import { mapAdvice, schemaFaults } from './explain/schema-faults.ts';
import { count, quote, share, tally, where } from './explain/words.ts';
import {
  noEvents,
  nothingChecked,
  result,
  type MatcherContext,
  type MatcherResult,
} from './result.ts';

const NAME = 'toPassSchema';

/** The options of `toPassSchema`. */
export interface PassSchemaOptions {
  /** What a name that is missing from the map does. The default is `'pass'`. */
  unknownEvents?: 'pass' | 'fail';
  /** Lets an empty list pass. */
  allowEmpty?: boolean;
}

interface Failure extends Located {
  /** None if the event has no schema. */
  readonly issues?: readonly RawIssue[];
}

export function toPassSchema(
  this: MatcherContext,
  received: unknown,
  expected: EventSchemas | EventSchemaConfig,
  options: PassSchemaOptions = {},
): MatcherResult {
  // A config's mode says what a run does with a bad event. Here, a bad event always fails.
  const config = schemaConfig(NAME, expected);
  const schemaFor = schemaLookup(NAME, config.schema);
  checkOptions(NAME, options, { unknownEvents: unknownEventsRule, allowEmpty: rules.boolean });
  const list = listIn(received, NAME);
  if (list.length === 0 && !options.allowEmpty) {
    return noEvents(this, NAME, 'If an empty list is fine, pass { allowEmpty: true }.');
  }

  const failsUnknown = (options.unknownEvents ?? config.unknownEvents) === 'fail';
  const { failures, unchecked } = judge(list, schemaFor, failsUnknown);
  if (unchecked[0] && unchecked.length === list.length) {
    return nothingChecked(this, NAME, 'the map covers none of the events.', [
      `Names received: ${tally(unchecked)}`,
      mapAdvice(unchecked[0].name, config.schema),
    ]);
  }

  return result(NAME, failures.length === 0, () => {
    if (failures.length > 0) {
      const faults = failures.flatMap((failure) => faultsOf(failure, config.schema));
      return [
        `${share(failures.length, list.length, 'event')} failed.`,
        ...faultGroups(faults, 'event'),
      ];
    }
    return [
      `${count(list.length - unchecked.length, 'event')} passed, but expected one to fail.`,
      unchecked.length > 0 ? [`Not in the map, so not checked: ${tally(unchecked)}`] : [],
    ];
  });
}

/** Reads each event once: a second pass over a long list would cost a tenth of the schemas' time. */
function judge(
  list: readonly unknown[],
  schemaFor: ReturnType<typeof schemaLookup>,
  failsUnknown: boolean,
): { failures: Failure[]; unchecked: SeenEvent[] } {
  const failures: Failure[] = [];
  const unchecked: SeenEvent[] = [];
  for (let index = 0; index < list.length; index++) {
    const event = asEvent(list[index], index, NAME);
    const schema = schemaFor(event.name);
    if (schema) {
      const issues = checkPayloadSync(schema, event);
      if (issues.length > 0) failures.push({ event, index, issues });
    } else if (failsUnknown) {
      failures.push({ event, index });
    } else {
      unchecked.push(event);
    }
  }
  return { failures, unchecked };
}

function faultsOf(failure: Failure, schemas: EventSchemas): Fault[] {
  const { event, issues } = failure;
  if (issues) return schemaFaults(event, issues, () => where(failure));
  return [
    {
      title: `${quote(event.name)} has no schema`,
      details: () => [
        ['event', where(failure)],
        ['cause', mapAdvice(event.name, schemas)],
      ],
    },
  ];
}
