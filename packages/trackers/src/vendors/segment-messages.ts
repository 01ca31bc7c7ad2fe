// The message format that Segment and RudderStack share.
import { isRecord, setKey } from '@synode/core/internal/utils';
import { ORIGIN, type Origin, type VendorEvent } from '../events/origin.ts';
import { batchOf, type Fields, fieldsOf, nest, separate } from '../wire/fields.ts';
import { parseJson, parseJsonOrBase64 } from '../wire/parse-json.ts';
import { parseQuery } from '../wire/parse-query.ts';
import { readText } from '../wire/read-body.ts';
import { dateOf, objectOf, pageOf, textOf } from '../wire/values.ts';

/** What browser SDKs fill into a page call, and mirror in `context.page`. */
const PAGE_DEFAULTS = new Set([
  ...['path', 'referrer', 'search', 'title', 'url'],
  ...['tab_url', 'referring_domain', 'initial_referrer', 'initial_referring_domain'],
]);

/** The keys of a message that are not its envelope. */
const MESSAGE_KEYS = new Set([
  ...['type', 'event', 'messageId', 'userId', 'anonymousId', 'properties', 'traits'],
  ...['context', 'timestamp', 'originalTimestamp'],
]);

/** The SDKs send requests side by side, and a first few retries take some seconds. */
const REORDERING = { inBatch: 0, acrossRequests: 10_000 };

/** The HTTP APIs leave the type to the path. */
function typeOf(url: URL): string | undefined {
  return /\/(track|page|identify|screen|group|alias)\/?$/.exec(url.pathname)?.[1];
}

/** Decodes a body with one message or a batch. */
export async function decodeMessages(request: Request): Promise<VendorEvent[]> {
  const type = typeOf(new URL(request.url));
  const { records, shared } = batchOf(parseJson(await readText(request)));
  const inherited = { type, ...shared };
  return records.map((message) =>
    decodeMessage({
      ...inherited,
      ...message,
      context: { ...objectOf(shared.context, 'context'), ...objectOf(message.context, 'context') },
    }),
  );
}

/** Decodes a pixel's URL, which has the message in `data`, or as keys such as `properties.plan`. */
export function decodePixel(request: Request): Promise<VendorEvent[]> {
  const url = new URL(request.url);
  const { data, ...query } = parseQuery(url.search);
  const message = data === undefined ? {} : parseJsonOrBase64(data, 'the data field');
  return Promise.resolve([
    decodeMessage({ type: typeOf(url), ...nest(query), ...fieldsOf(message, 'the data field') }),
  ]);
}

/** Decodes one event. */
export function decodeMessage(message: Fields): VendorEvent {
  const { type, event, messageId, userId, anonymousId, properties, traits } = message;
  const { context: sent, timestamp: given, originalTimestamp } = message;
  const context = objectOf(sent, 'context');
  const hasTraits = type === 'identify' || type === 'group';
  const passed = hasTraits
    ? objectOf(traits ?? (type === 'identify' ? context.traits : {}), 'traits')
    : objectOf(properties, 'properties');

  const mirrored = isRecord(context.page) ? context.page : {};
  const isDefault = (key: string, value: unknown): boolean =>
    key === 'name' || key === 'category'
      ? value === message[key]
      : PAGE_DEFAULTS.has(key) && value === mirrored[key];
  const payload = type === 'page' ? separate(passed, isDefault).payload : { ...passed };
  const { url, path, title, referrer } = type === 'page' ? { ...passed, ...mirrored } : mirrored;

  const time = given ?? originalTimestamp;
  const timestamp = dateOf(time);
  // Filled key by key, since rest patterns and spreads here make reading an export a third slower.
  const others: Fields = {};
  const keep = (key: string, value: unknown): void => {
    if (value !== undefined) setKey(others, key, value);
  };
  for (const key of Object.keys(message))
    if (!MESSAGE_KEYS.has(key)) setKey(others, key, message[key]);
  if (hasTraits) keep('properties', properties);
  else keep('traits', traits);
  if (!timestamp) keep('timestamp', time);
  else if (given !== undefined) keep('originalTimestamp', originalTimestamp);
  for (const key of Object.keys(context)) setKey(others, key, context[key]);
  return {
    id: textOf(messageId),
    name: textOf(type === 'track' ? event : type),
    kind: type === 'track' || type === 'page' || type === 'identify' ? type : 'other',
    userId: textOf(userId),
    anonymousId: textOf(type === 'alias' ? (message.previousId ?? anonymousId) : anonymousId),
    sessionId: textOf(context.sessionId),
    timestamp,
    payload,
    page: pageOf({ url, path, title, referrer }),
    context: others,
    [ORIGIN]: originOf(message, context),
  };
}

function originOf(message: Fields, context: Fields): Origin {
  const { messageId, writeKey, anonymousId, timestamp, originalTimestamp } = message;
  const { name: library } = objectOf(context.library, 'library');
  // Segment's SDKs put their clock in the id. RudderStack's sends it beside the app's timestamp.
  const idTime = /^(?:ajs|node)-next-(\d+)-/.exec(textOf(messageId) ?? '')?.[1];
  const ownTime = timestamp === undefined ? undefined : dateOf(originalTimestamp);
  const inBrowser = library === 'analytics.js' || message.channel === 'web';
  return {
    // With the clock in every id, browsers need not be told apart, and so a reset splits nothing.
    sender: [library, writeKey, inBrowser && idTime === undefined && anonymousId],
    scope: [writeKey],
    clock: idTime === undefined ? ownTime?.getTime() : Number(idTime),
    reordering: library === undefined ? undefined : REORDERING,
  };
}
