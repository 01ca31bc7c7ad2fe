import type { EventKind, UncheckedEvent } from '../captured-event.ts';
import type { NetworkTracker } from '../tracker.ts';
import { vendorTracker, type TrackerOptions, type Vendor } from '../vendor-tracker.ts';
import { fieldsOf, recordsOf, separate, type Fields } from '../wire/fields.ts';
import { isCampaignKey } from '../wire/is-campaign-key.ts';
import { readData } from '../wire/read-data.ts';

const vendor: Vendor = {
  name: 'posthog',
  ingestHosts: ['*.i.posthog.com'],
  sharedHosts: ['app.posthog.com', 'us.posthog.com', 'eu.posthog.com'],
  flushDelay: 3000,
  endpoints: [
    {
      path: '/(?:e|i/v0/e|batch|capture|i/v1/analytics/events)',
      decode: async (request) => recordsOf(await readData(request)).map(decodeRecord),
      reply: () => ({ status: 1 }),
    },
    {
      path: '/array/[^/]+/config',
      isSetup: true,
      reply: () => ({ supportedCompression: ['gzip', 'gzip-js'] }),
    },
    // An app may well have a /flags of its own, but not with PostHog's version in the query.
    {
      path: '/(?:flags|decide)(?=/?\\?(?:.*&)?v=\\d)',
      isSetup: true,
      reply: () => ({ flags: {} }),
    },
    { path: '/api/surveys(?=/?\\?(?:.*&)?token=)', isSetup: true, reply: () => ({ surveys: [] }) },
    { path: '/(?:s(?=/)|i/v1/(?:logs|metrics|traces))', reply: () => ({ status: 1 }) },
  ],
};

function kindOf(name: unknown): EventKind {
  if (name === '$pageview') return 'page';
  if (name === '$identify' || name === '$set') return 'identify';
  return typeof name === 'string' && name.startsWith('$') ? 'other' : 'track';
}

function decodeRecord(record: Fields): UncheckedEvent {
  const { event: name, uuid, timestamp, distinct_id, properties: sent, ...envelope } = record;
  const properties = fieldsOf(sent, 'properties');
  const kind = kindOf(name);
  const inBrowser = properties.$lib === 'web';
  const { payload, added } = separate(properties, (key) => {
    if (key.startsWith('$') || key === 'distinct_id') return true;
    if (!inBrowser) return false;
    if (key === 'title') return kind === 'page';
    return key === 'token' || key === 'ph_keyword' || isCampaignKey(key);
  });
  return {
    id: uuid ?? properties.$insert_id,
    name,
    kind,
    userId: distinct_id ?? properties.distinct_id,
    anonymousId: properties.$device_id ?? properties.$anon_distinct_id,
    sessionId: properties.$session_id ?? envelope.session_id,
    timestamp,
    payload: kind === 'identify' ? (envelope.$set ?? properties.$set) : payload,
    context: { ...envelope, ...added },
  };
}

/** Captures posthog-js and posthog-node. */
export function posthog(options?: TrackerOptions): NetworkTracker {
  return vendorTracker(vendor, options);
}
