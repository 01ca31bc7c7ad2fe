import { checkOptions, rules } from '@synode/core/internal/diagnostics';
import { isRegExp } from '@synode/core/internal/utils';
import type { DecodedEvent } from '../events/captured-event.ts';
import type { MapOption } from '../events/map-events.ts';
import { anyOf, isAddress, parseAddress, PATH_END } from '../wire/address.ts';
import { readBody } from '../wire/read-body.ts';
import { networkTracker } from './network-tracker.ts';
import type { NetworkTracker } from './tracker.ts';

/** What `defineTracker` takes. */
export interface TrackerDefinition extends MapOption {
  /** Becomes each event's `vendor`. */
  vendor: string;
  /**
   * The endpoint: a path (`'/api/events'`), a host and path, or a test of the whole URL. A function
   * cannot be sent into a page, so it can miss events that are sent as the page unloads.
   */
  matches: string | RegExp | ((url: URL) => boolean);
  /** Finds the events in a request, whose body is already unpacked. Throw to fail the test. */
  decode: (
    request: Request,
  ) => DecodedEvent | readonly DecodedEvent[] | Promise<DecodedEvent | readonly DecodedEvent[]>;
  /** The answer to send. Default: an empty 200. CORS headers are added to it. */
  reply?: (request: Request) => Response | Promise<Response>;
  /** The longest that the app holds an event before it sends it, in milliseconds. Default: 0. */
  flushDelay?: number;
}

const shape = {
  vendor: rules.required(rules.text),
  matches: rules.required(
    rules.either(
      rules.custom("a path such as '/api/events', with or without a host", isAddress),
      rules.custom('a RegExp', isRegExp),
      rules.function,
    ),
  ),
  decode: rules.required(rules.function),
  reply: rules.function,
  flushDelay: rules.number(0),
  map: rules.function,
};

/**
 * Makes a tracker for an endpoint of your own, or for a vendor that Synode does not know.
 *
 * @example
 * ```ts
 * import { defineTracker } from '@synode/trackers';
 *
 * export const own = defineTracker({
 *   vendor: 'own',
 *   matches: '/api/events',
 *   async decode(request) {
 *     const { type, data } = await request.json();
 *     return { name: type, payload: data };
 *   },
 * });
 * ```
 */
export function defineTracker(definition: TrackerDefinition): NetworkTracker {
  checkOptions('defineTracker', definition, shape);
  const { vendor, matches, decode, reply = () => new Response(), flushDelay = 0 } = definition;
  return networkTracker({
    vendor,
    flushDelay,
    reply,
    map: definition.map,
    matches: typeof matches === 'string' ? exactly(matches) : matches,
    decode: async (request) => [await decode(await unpacked(request))].flat(),
  });
}

function exactly(address: string): RegExp {
  const { origin, path } = parseAddress(address);
  return anyOf([origin + path + PATH_END]);
}

async function unpacked(request: Request): Promise<Request> {
  const headers = new Headers(request.headers);
  headers.delete('content-encoding');
  headers.delete('content-length');
  const body = request.body && (await readBody(request));
  return new Request(request.url, { method: request.method, headers, body });
}
