import { checkOptions, rules } from '@synode/core/internal';
import { ANY_ORIGIN, anyOf, isAddress, parseAddress, PATH_END } from './address.ts';
import type { UncheckedEvent } from './captured-event.ts';
import type { MapOption } from './map-events.ts';
import { networkTracker } from './network-tracker.ts';
import type { NetworkTracker } from './tracker.ts';

/** The options of a vendor's tracker. */
export interface TrackerOptions extends MapOption {
  /**
   * Proxies and self-hosted collectors, beside the vendor's own hosts: `'localhost:8010'`,
   * `'*.shop.test'`, `'shop.test/ingest'` or `'/ingest'`. Only the vendor's paths match below them.
   */
  hosts?: readonly string[];
  /** The longest that your SDK holds an event, in milliseconds. Default: the SDK's own default. */
  flushDelay?: number;
}

/** One URL that an SDK calls. Paths are sources of regular expressions. */
interface Endpoint {
  path: string;
  /** What also stands for `path` below a proxy's prefix, where no route of the app can be. */
  proxiedPath?: string;
  /** For a request so distinctive that it is this vendor's on any host: its path and query. */
  anywhere?: string;
  /** Left out where the request holds no events, as at start-up. */
  decode?: (request: Request) => Promise<UncheckedEvent[]>;
  /** Whether the SDK gets its settings or flags here. */
  isSetup?: boolean;
  /** The body of the answer, sent as JSON. Default: none. */
  reply?: (url: URL) => unknown;
}

/** A vendor's wire format. */
export interface Vendor {
  name: string;
  /** Hosts that only take data. All but their scripts is answered, so that nothing gets through. */
  ingestHosts: readonly string[];
  /** Hosts that serve other things too. Only the endpoints are answered. */
  sharedHosts?: readonly string[];
  flushDelay?: number;
  endpoints: readonly Endpoint[];
}

const shape = {
  hosts: rules.listOf(
    rules.custom("a host or path prefix, such as 'localhost:8010' or '/ingest'", isAddress),
  ),
  flushDelay: rules.number(0),
  map: rules.function,
};

const NOT_A_SCRIPT = `/(?![^?#]*\\.js${PATH_END})`;

export function vendorTracker(vendor: Vendor, options: TrackerOptions = {}): NetworkTracker {
  checkOptions(vendor.name, options, shape);
  const { ingestHosts, sharedHosts = [] } = vendor;
  const addresses = [...ingestHosts, ...sharedHosts, ...(options.hosts ?? [])].map(parseAddress);

  const endpoints = vendor.endpoints.map((endpoint) => {
    const { path, proxiedPath = path, anywhere } = endpoint;
    const sources = addresses.map(
      ({ origin, path: prefix }) =>
        `${origin}${prefix}(?:${prefix ? `${path}|${proxiedPath}` : path})${PATH_END}`,
    );
    if (anywhere) sources.push(ANY_ORIGIN + anywhere);
    return { ...endpoint, pattern: anyOf(sources) };
  });
  const endpointOf = ({ url }: { url: string }): Endpoint | undefined =>
    endpoints.find(({ pattern }) => pattern.test(url));

  return networkTracker({
    vendor: vendor.name,
    flushDelay: options.flushDelay ?? vendor.flushDelay ?? 0,
    matches: anyOf([
      ...ingestHosts.map((host) => parseAddress(host).origin + NOT_A_SCRIPT),
      ...endpoints.map(({ pattern }) => pattern.source),
    ]),
    map: options.map,
    purposeOf(request) {
      const endpoint = endpointOf(request);
      if (!endpoint) return 'unknown';
      if (endpoint.decode) return 'events';
      return endpoint.isSetup ? 'setup' : 'other';
    },
    decode: async (request) => (await endpointOf(request)?.decode?.(request)) ?? [],
    reply(request) {
      const body = endpointOf(request)?.reply?.(new URL(request.url));
      return body === undefined ? new Response() : Response.json(body);
    },
  });
}
