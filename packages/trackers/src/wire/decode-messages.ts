import { isRecord } from '@synode/core/internal';
import type { UncheckedEvent } from '../captured-event.ts';
import { fieldsOf, recordsOf, separate, type Fields } from './fields.ts';
import { parseJson } from './parse-json.ts';
import { readText } from './read-text.ts';

/** What browser SDKs fill into a page call, and mirror in `context.page`. */
const PAGE_DEFAULTS = new Set([
  ...['path', 'referrer', 'search', 'title', 'url'],
  ...['tab_url', 'referring_domain', 'initial_referrer', 'initial_referring_domain'],
]);

/** Decodes the message format that Segment and RudderStack share. */
export async function decodeMessages(request: Request): Promise<UncheckedEvent[]> {
  // Segment's HTTP API leaves the type to the path.
  const type = /\/(track|page|identify|screen|group|alias)\/?$/.exec(new URL(request.url).pathname);
  const messages = recordsOf(parseJson(await readText(request)));
  return messages.map((message) => decodeMessage({ type: type?.[1], ...message }));
}

function decodeMessage(message: Fields): UncheckedEvent {
  const { type, event, messageId, userId, anonymousId, properties, traits, ...rest } = message;
  const { context: sent, timestamp, originalTimestamp, ...envelope } = rest;
  const context = fieldsOf(sent, 'context');
  const passed =
    type === 'identify' || type === 'group'
      ? fieldsOf(traits ?? (type === 'identify' ? context.traits : {}), 'traits')
      : fieldsOf(properties, 'properties');

  const page = isRecord(context.page) ? context.page : {};
  const { payload } = separate(passed, (key, value) => {
    if (type !== 'page') return false;
    if (key === 'name' || key === 'category') return value === message[key];
    return PAGE_DEFAULTS.has(key) && value === page[key];
  });

  return {
    id: messageId,
    name: type === 'track' ? event : type,
    kind: type === 'track' || type === 'page' || type === 'identify' ? type : 'other',
    userId,
    anonymousId,
    sessionId: context.sessionId,
    timestamp: timestamp ?? originalTimestamp,
    payload,
    context: { ...envelope, ...context },
  };
}
