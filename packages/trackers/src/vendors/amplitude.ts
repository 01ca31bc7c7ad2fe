import type { EventKind, UncheckedEvent } from '../captured-event.ts';
import type { NetworkTracker } from '../tracker.ts';
import { vendorTracker, type TrackerOptions, type Vendor } from '../vendor-tracker.ts';
import { fieldsOf, listOf, separate, type Fields } from '../wire/fields.ts';
import { isCampaignKey } from '../wire/is-campaign-key.ts';
import { parseJson } from '../wire/parse-json.ts';
import { readText } from '../wire/read-text.ts';

const PREFIX = '[Amplitude] ';

const vendor: Vendor = {
  name: 'amplitude',
  ingestHosts: [
    ...['api', 'api2', 'api.eu', 'sr-client-cfg', 'sr-client-cfg.eu'],
    ...['*.prod.us-west-2', '*.prod.eu-central-1'],
  ].map((host) => `${host}.amplitude.com`),
  flushDelay: 1000,
  endpoints: [
    // `serverUrl` is a whole URL, so a proxy's prefix may be the endpoint itself.
    { path: '/2/httpapi|/batch', proxiedPath: '', decode, reply: () => ({ code: 200 }) },
    { path: '/config/[^/]+(?=\\?config_group=)', isSetup: true, reply: () => ({ configs: {} }) },
  ],
};

async function decode(request: Request): Promise<UncheckedEvent[]> {
  const body = fieldsOf(parseJson(await readText(request)), 'the body');
  return listOf(body.events, 'events').map(decodeRecord);
}

function kindOf(name: unknown): EventKind {
  if (name === `${PREFIX}Page Viewed`) return 'page';
  if (name === '$identify') return 'identify';
  const isAutomatic =
    typeof name === 'string' && /^(?:\$|\[Amplitude\] |session_(?:start|end)$)/.test(name);
  return isAutomatic ? 'other' : 'track';
}

function isAttribution(key: string): boolean {
  const name = key.replace(/^initial_/, '');
  return name === 'referrer' || name === 'referring_domain' || isCampaignKey(name);
}

/** The values that an identify sets, without the operators that the SDK wraps them in. */
function traitsOf(userProperties: unknown): Fields {
  const { $set, $setOnce, ...rest } = fieldsOf(userProperties, 'user_properties');
  const traits = { ...rest, ...fieldsOf($setOnce, '$setOnce'), ...fieldsOf($set, '$set') };
  return separate(traits, (key) => key.startsWith('$') || isAttribution(key)).payload;
}

function decodeRecord(record: Fields): UncheckedEvent {
  const { event_type: name, insert_id, user_id, device_id, session_id, time, ...rest } = record;
  const { event_properties, ...envelope } = rest;
  const kind = kindOf(name);
  const { payload, added } = separate(
    fieldsOf(event_properties, 'event_properties'),
    (key) => key.startsWith(PREFIX) || (kind === 'page' && isAttribution(key)),
  );
  return {
    id: insert_id,
    name,
    kind,
    userId: user_id,
    anonymousId: device_id,
    sessionId: session_id,
    timestamp: time,
    payload: kind === 'identify' ? traitsOf(envelope.user_properties) : payload,
    context: { ...envelope, ...added },
  };
}

/** Captures Amplitude's SDKs and its HTTP API. */
export function amplitude(options?: TrackerOptions): NetworkTracker {
  return vendorTracker(vendor, options);
}
