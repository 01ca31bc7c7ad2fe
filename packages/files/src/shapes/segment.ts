// RudderStack has the same two layouts.
import { isRecord, setKey } from '@synode/core/internal/utils';
import { decodeSegment, defined, type Fields, textOf } from '@synode/trackers/internal';
import { normalized } from '../text/names.ts';
import { type Draft, firstOf, objectIn, type Shape, splitPrefix, vendorDraft } from './shape.ts';

const TYPES = new Set<unknown>(['track', 'page', 'screen', 'identify', 'group', 'alias']);
const CONTEXT = /^context[_ ]/i;
/** The objects of a context, whose fields a warehouse makes columns. */
const CONTEXT_OBJECT = /^(app|campaign|device|library|location|network|os|page|screen|traits)_(.+)/;
const CONTEXT_KEYS = new Map([
  ['user_agent', 'userAgent'],
  ['group_id', 'groupId'],
  ['session_id', 'sessionId'],
]);

function draftOf(message: Fields, timestamp: unknown): Draft {
  const library =
    isRecord(message.context) && isRecord(message.context.library)
      ? message.context.library.name
      : '';
  const isRudderStack =
    'rudderId' in message || (typeof library === 'string' && /rudder/i.test(library));
  return vendorDraft(isRudderStack ? 'rudderstack' : 'segment', decodeSegment(message), {
    name: firstOf(message.event, message.type === 'track' ? undefined : message.type),
    timestamp,
  });
}

/** Messages as the SDKs send them, which is what the S3 destination and a webhook keep. */
export const segmentMessages: Shape = {
  keys: [
    ...['type', 'event', 'messageId', 'userId', 'anonymousId', 'properties', 'traits', 'context'],
    ...['timestamp', 'originalTimestamp', 'receivedAt', 'sentAt'],
  ],
  textKeys: /^(?:event|timestamp|originalTimestamp)$/,
  matches(sample) {
    const types = sample.valuesOf('type');
    return (
      sample.has('userId', 'anonymousId') &&
      sample.has('properties', 'traits', 'context', 'messageId', 'originalTimestamp') &&
      types.filter((type) => TYPES.has(type)).length > types.length / 2
    );
  },
  toDraft(record) {
    for (const key of ['properties', 'traits', 'context']) {
      if (typeof record[key] === 'string') record[key] = objectIn(record[key], key);
    }
    const time = firstOf(
      record.timestamp,
      record.originalTimestamp,
      record.receivedAt,
      record.sentAt,
    );
    // The app sets it, and can set anything. As the tracker does, this keeps such an event.
    const isTime = typeof time !== 'string' || /\d/.test(time);
    return draftOf(record, isTime ? time : undefined);
  },
};

const ENVELOPE = [
  ...['id', 'user_id', 'anonymous_id', 'event', 'event_text', 'timestamp', 'original_timestamp'],
  ...['received_at', 'sent_at', 'loaded_at', 'uuid_ts', 'uuid', 'channel'],
];
const PAGE = ['url', 'path', 'title', 'search', 'referrer'];

function unflatten(flat: Fields): Fields {
  const context: Fields = {};
  for (const [key, value] of Object.entries(flat)) {
    const [, group, inner] = CONTEXT_OBJECT.exec(key) ?? [];
    if (group && inner)
      context[group] = { ...(isRecord(context[group]) && context[group]), [inner]: value };
    else setKey(context, CONTEXT_KEYS.get(key) ?? key, value);
  }
  return context;
}

function warehouseDraft(record: Fields, type: 'track' | 'page'): Draft {
  const [flat, columns] = splitPrefix(record, CONTEXT);
  const { id, user_id, anonymous_id, event, event_text, timestamp, original_timestamp, ...rest } =
    columns;
  const { received_at, sent_at, loaded_at, uuid_ts, uuid, channel, ...properties } = rest;
  const context = unflatten(flat);
  const pageCall =
    type === 'page' && defined({ name: properties.name, category: properties.category });
  if (pageCall) {
    const page = defined(Object.fromEntries(PAGE.map((key) => [key, properties[key]])));
    context.page = { ...page, ...(isRecord(context.page) && context.page) };
  }
  // `event` is the name in snake case, and `event_text` the one that the app and the plan have.
  const isOriginal =
    typeof event_text === 'string' && normalized(event_text) === normalized(textOf(event) ?? '');
  const message = defined({
    ...{ type, ...pageCall, event: isOriginal ? event_text : event, properties, context },
    ...{ messageId: id, userId: user_id, anonymousId: anonymous_id },
    ...{ original_timestamp, receivedAt: received_at, sentAt: sent_at },
    ...{ event_text: isOriginal ? undefined : event_text, loaded_at, uuid_ts, uuid, channel },
  });
  return draftOf(message, firstOf(timestamp, original_timestamp, received_at));
}

const isWarehouse: Shape['matches'] = (sample) =>
  sample.has('received_at') &&
  !sample.has('properties') &&
  (sample.keys.some((key) => CONTEXT.test(key)) ||
    (sample.has('anonymous_id') && sample.has('sent_at', 'event_text')));

/** A warehouse's `tracks` table, or one event's own. */
export const segmentTracks: Shape = {
  keys: ENVELOPE,
  textKeys: /^(?:event|event_text|timestamp|original_timestamp)$/,
  matches: (sample) => isWarehouse(sample) && sample.has('event'),
  toDraft: (record) => warehouseDraft(record, 'track'),
};

/** A warehouse's `pages` table, which has no column for the name. */
export const segmentPages: Shape = {
  keys: [...ENVELOPE, ...PAGE],
  textKeys: /^(?:timestamp|original_timestamp|title|context_page_title)$/,
  matches: (sample) => isWarehouse(sample) && sample.has('url', 'path'),
  toDraft: (record) => warehouseDraft(record, 'page'),
};
