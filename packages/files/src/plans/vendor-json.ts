// Segment, Typewriter, RudderStack, RudderTyper and Avo: a list of events, each with a JSON Schema.
import { isRecord, show } from '@synode/core/internal/utils';
import type { Fields } from '@synode/trackers/internal';
import { Problem } from '../problem.ts';
import { type EventRule, fieldsIn, objectsIn, textOf } from './rule.ts';

const OTHER_CALLS = new Set(['identify', 'page', 'screen', 'group', 'alias', 'common']);

/** The rules for `track` calls, if the document is one of these plans. */
export function vendorRules(document: unknown): EventRule[] | undefined {
  const root = fieldsIn(document);
  // An API's reply has the plan under `data`.
  const plan = isRecord(root.data) ? fieldsIn(root.data.trackingPlan ?? root.data) : root;
  const list = [plan.rules, fieldsIn(plan.rules).events, plan.events, document].find(
    Array.isArray,
  ) as unknown[] | undefined;
  if (!list || (list.length > 0 && !list.some((item) => envelopeOf(fieldsIn(item)))))
    return undefined;

  const events = objectsIn(list, 'list of events');
  const common = [
    fieldsIn(plan.rules).global,
    ...events.filter((event) => callOf(event) === 'common').map(envelopeOf),
  ];
  return events.flatMap((event) => {
    const call = callOf(event);
    if (OTHER_CALLS.has(call)) return [];
    const name = textOf(event.key ?? event.name);
    if (call !== 'track' || name === undefined) {
      throw new Problem(
        `${show(event)} has ${name === undefined ? 'no name' : `the unknown type ${show(call)}`}. Fix the plan.`,
      );
    }
    const envelope = envelopeOf(event) ?? {};
    const schema = common
      .map(payloadSchemaOf)
      .reduce(withCommon, payloadSchemaOf(envelope) ?? { type: 'object' });
    return [{ name, schema, document: envelope, version: textOf(event.version) }];
  });
}

const callOf = (event: Fields): string =>
  (textOf(event.eventType ?? event.type) ?? 'track').toLowerCase();

const envelopeOf = ({ jsonSchema, rules }: Fields): Fields | undefined =>
  [jsonSchema, rules].find(isRecord);

/** A schema is of the whole message, unless Typewriter has unwrapped it. */
function payloadSchemaOf(envelope: unknown): unknown {
  const { eventMetadata, properties } = fieldsIn(envelope);
  return eventMetadata === undefined ? fieldsIn(properties).properties : envelope;
}

/** Segment's common rule adds properties to every event, also to one that allows no others. */
function withCommon(own: unknown, common: unknown): unknown {
  if (!isRecord(own) || !isRecord(common) || !(common.properties ?? common.required)) return own;
  const shared = Object.keys(fieldsIn(common.properties)).map((key) => [key, true]);
  return {
    ...own,
    properties: { ...(Object.fromEntries(shared) as Fields), ...fieldsIn(own.properties) },
    allOf: [
      { properties: common.properties, required: common.required },
      ...[own.allOf ?? []].flat(),
    ],
  };
}
