import type { Event } from '@synode/core';
import { checkOptions, checkValue, rules } from '@synode/core/internal/diagnostics';
import { eventToJson } from '@synode/core/internal/output';
import { withCors } from '@synode/trackers/internal';
import { http, type HttpHandler } from 'msw';
import { toPath, urlRule } from '../url.ts';
import { type Events, toResponse } from './to-response.ts';

/** What `createEventFeed` takes. */
export interface EventFeedOptions {
  /** Server-sent events, or one line of JSON an event. Default: `'sse'`. */
  format?: 'sse' | 'ndjson';
}

/** Returns the events for one client. `signal` aborts when that client leaves, or its feed ends. */
export type EventFeedSource = (client: {
  request: Request;
  signal: AbortSignal;
}) => Events<Event<string, unknown>>;

/** A line break would end the field, and a client ignores an id with a NUL. */
const toEventId = (id: unknown): string => String(id).replace(/[\r\n\0]/g, encodeURIComponent);

const FORMATS = {
  ndjson: { type: 'application/x-ndjson', frame: (event: Event) => `${eventToJson(event)}\n` },
  sse: {
    type: 'text/event-stream',
    // No `event:` line, which would keep the message from `onmessage`.
    frame: (event: Event) => `id: ${toEventId(event.id)}\ndata: ${eventToJson(event)}\n\n`,
  },
};

/**
 * An EventSource reconnects when a feed ends, and would get it all again. A service worker does not
 * see its `Last-Event-ID`, so the reconnection is put off for a day instead.
 */
const RETRY_IN_A_DAY = 'retry: 86400000\n\n';

const sourceRule = rules.custom(
  'a function, such as () => stream(journey), so that each client gets its own events',
  rules.function.test,
);

const eventsRule = rules.custom(
  'a stream or an array of events',
  (it) =>
    typeof it === 'object' && it !== null && (Symbol.asyncIterator in it || Symbol.iterator in it),
);

/**
 * An msw handler that answers each GET with a live feed, and ends the source when the client leaves.
 *
 * @example
 * ```ts
 * import { stream } from '@synode/core';
 * import { shop } from '@synode/fixtures';
 * import { createEventFeed } from '@synode/msw';
 * import { setupServer } from 'msw/node';
 *
 * const feed = createEventFeed('http://localhost/live', () => stream(shop.journeys, { users: 2 }));
 * const server = setupServer(feed);
 * server.listen();
 *
 * console.log(await (await fetch('http://localhost/live')).text()); // Server-sent events
 * server.close();
 * ```
 */
export function createEventFeed(
  url: string,
  source: EventFeedSource,
  options: EventFeedOptions = {},
): HttpHandler {
  checkValue('createEventFeed: url', url, urlRule);
  checkValue('createEventFeed: the source', source, sourceRule);
  checkOptions('createEventFeed', options, { format: rules.oneOf('sse', 'ndjson') });
  const { format = 'sse' } = options;
  const { type, frame } = FORMATS[format];

  const handler = http.get(toPath(url), ({ request }) => {
    const ended = new AbortController();
    const events = source({ request, signal: ended.signal }) as Events<Event>;
    checkValue('createEventFeed: what the source returns', events, eventsRule);
    const ending =
      format === 'sse' && request.headers.get('accept') === type ? RETRY_IN_A_DAY : undefined;
    return withCors(request, toResponse(events, request, { type, frame, ended, ending }));
  });
  // In a browser, msw would read its copy of the feed to the end in order to log it.
  handler.log = async ({ response }) => response.body?.cancel().catch(() => undefined);
  return handler;
}
