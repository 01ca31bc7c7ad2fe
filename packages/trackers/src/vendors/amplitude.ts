import type { EventKind } from '../events/captured-event.ts';
import { ORIGIN, type Origin, type VendorEvent } from '../events/origin.ts';
import type { NetworkTracker } from '../tracker/tracker.ts';
import {
  type TrackerOptions,
  type Vendor,
  vendorTracker,
  withQuery,
} from '../tracker/vendor-tracker.ts';
import { campaignOf, isCampaignKey, isInCampaign } from '../wire/campaign.ts';
import { batchOf, defined, type Fields, fieldsOf, listOf, separate } from '../wire/fields.ts';
import { parseJson } from '../wire/parse-json.ts';
import { parseQuery } from '../wire/parse-query.ts';
import { readText } from '../wire/read-body.ts';
import { dateOf, objectOf, pageOf, textOf } from '../wire/values.ts';

const PREFIX = '[Amplitude] ';

const success = (): Response => new Response('success');

const vendor: Vendor = {
  name: 'amplitude',
  ingestHosts: [
    ...['api', 'api2', 'api.eu', 'api-sr', 'api-sr.eu', 'sr-client-cfg', 'sr-client-cfg.eu'],
    ...['regionconfig', 'regionconfig.eu', '*.prod.us-west-2', '*.prod.eu-central-1'],
  ].map((host) => `${host}.amplitude.com`),
  flushDelay: 1000,
  endpoints: [
    {
      url: 'https?://regionconfig(?:\\.eu)?\\.amplitude\\.com/',
      isSetup: true,
      reply: ({ host }) => ({ ingestionEndpoint: host.replace('regionconfig', 'api') }),
    },
    // `serverUrl` is a whole URL, so a proxy's prefix may be the endpoint itself. amplitude-js
    // posts its form to the root.
    {
      path: '/(?:2/httpapi|batch)(?:/delayed)?',
      proxiedPath: '|/delayed',
      ingestPath: '|/httpapi',
      decode,
      reply: (_, { headers }) =>
        headers.get('content-type')?.includes('urlencoded') ? success() : { code: 200 },
    },
    { path: '/identify|/groupidentify', decode: decodeIdentifications, reply: success },
    {
      path: `/config(?:/[^/?]+)?${withQuery('config_(?:group|keys)=')}`,
      ingestPath: '/config(?:/[^/?]+)?',
      isSetup: true,
      reply: () => ({ configs: {} }),
    },
    // Session replay, and the SDK's diagnostics.
    { path: '/sessions/v2/track', ingestPath: '/v1/capture', reply: () => ({ code: 200 }) },
  ],
};

/** The SDKs take an event's time a moment after the call, and retry one batch as they send others. */
const REORDERING = { inBatch: 50, acrossRequests: 10_000 };

/** The fields of a JSON body, a form or a query. */
async function readFields(request: Request): Promise<Fields> {
  const body = await readText(request);
  const form = body || new URL(request.url).search.slice(1);
  return /^\w+=/.test(form) ? parseQuery(form) : fieldsOf(parseJson(body), 'the body');
}

/** One record or a list, which a form has as JSON. */
function recordsIn(value: unknown, subject: string): Fields[] {
  return batchOf(typeof value === 'string' ? parseJson(value, subject) : value).records;
}

async function decode(request: Request): Promise<VendorEvent[]> {
  // Apps ask for the bare host to learn whether an ad blocker is on.
  if (request.method !== 'POST' && !request.url.includes('?')) return [];
  const { events, instant_events, e, event, ...envelope } = await readFields(request);
  const records =
    (e ?? event) === undefined
      ? [...listOf(events, 'events'), ...listOf(instant_events ?? [], 'instant_events')]
      : recordsIn(e ?? event, 'the list of events');
  const shared = defined({
    api_key: envelope.api_key ?? envelope.client,
    // The id of a request to the endpoint for delayed events.
    delay: instant_events && { id: envelope.id, timeout: envelope.timeout },
  });
  return records.map((record) => decodeRecord({ ...shared, ...record }));
}

async function decodeIdentifications(request: Request): Promise<VendorEvent[]> {
  const { identification, api_key } = await readFields(request);
  const event_type = /\/groupidentify\/?(?:\?|$)/.test(request.url)
    ? '$groupidentify'
    : '$identify';
  const records =
    identification === undefined
      ? listOf(identification, 'identification')
      : recordsIn(identification, 'identification');
  return records.map((record) => decodeRecord({ ...defined({ api_key }), ...record, event_type }));
}

function kindOf(name: string | undefined): EventKind {
  if (name === `${PREFIX}Page Viewed`) return 'page';
  if (name === '$identify') return 'identify';
  return /^(?:\$|\[Amplitude\] |session_(?:start|end)$)/.test(name ?? '') ? 'other' : 'track';
}

function isAttribution(key: string): boolean {
  return key === 'referrer' || key === 'referring_domain' || isCampaignKey(key);
}

/** The values that an identify sets, without the operators that the SDK wraps them in. */
function traitsOf(properties: unknown, subject: string): Fields {
  const { $set, $setOnce, ...rest } = objectOf(properties, subject);
  const setOnce = objectOf($setOnce, '$setOnce');
  const isInitial = (key: string): boolean =>
    key.startsWith('initial_') && isAttribution(key.slice('initial_'.length));
  // The SDK's own identify sets each key of a campaign twice: as it is, and once as initial.
  const isCampaign = Object.keys(setOnce).some(isInitial);
  return separate(
    { ...rest, ...setOnce, ...objectOf($set, '$set') },
    (key) => key.startsWith('$') || (isCampaign && (isInitial(key) || isAttribution(key))),
  ).payload;
}

/** Tells the campaign and referrer that the browser SDK copies into events from the app's keys. */
function attributionTest(
  properties: Fields,
  mayHaveAny: boolean,
): (key: string, value: unknown) => boolean {
  const { referrer, referring_domain: domain } = properties;
  const campaign = campaignOf(properties[`${PREFIX}Page Location`]);
  // The SDK reads a new URL's campaign a moment after the URL itself.
  const previous = campaignOf(properties[`${PREFIX}Previous Page Location`]);
  const hasReferrer =
    (mayHaveAny || !!campaign) && typeof referrer === 'string' && typeof domain === 'string';
  return (key, value) => {
    if (key === 'referring_domain') return hasReferrer;
    if (key === 'referrer') return hasReferrer && referrer.includes(`//${domain}`);
    if (!campaign) return mayHaveAny && isCampaignKey(key);
    return isInCampaign(campaign, key, value) || isInCampaign(previous, key, value);
  };
}

/** Decodes one event. */
export function decodeRecord(record: Fields): VendorEvent {
  const { event_type, insert_id, user_id, device_id, session_id, time, ...rest } = record;
  const { event_properties, ...envelope } = rest;
  const name = textOf(event_type);
  const kind = kindOf(name);
  const properties = objectOf(event_properties, 'event_properties');
  const isAttributed = attributionTest(
    properties,
    kind === 'page' || /^amplitude-ts/.test(libraryOf(record) ?? ''),
  );
  const { payload, added } = separate(
    properties,
    (key, value) => key.startsWith(PREFIX) || isAttributed(key, value),
  );
  const traits = { $identify: 'user_properties', $groupidentify: 'group_properties' };
  const traitsKey = name === '$identify' || name === '$groupidentify' ? traits[name] : undefined;

  // amplitude-js has `uuid` and `timestamp`.
  const timestamp = dateOf(time ?? envelope.timestamp, Math.round);
  const location = properties[`${PREFIX}Page Location`];
  return {
    id: textOf(insert_id ?? envelope.uuid),
    name,
    kind,
    userId: textOf(user_id),
    anonymousId: textOf(device_id),
    sessionId: session_id === -1 ? undefined : textOf(session_id),
    timestamp,
    payload: traitsKey ? traitsOf(envelope[traitsKey], traitsKey) : payload,
    page: pageOf({
      // The SDK sends it decoded, unlike the others.
      url:
        typeof location === 'string' && URL.canParse(location) ? new URL(location).href : location,
      title: properties[`${PREFIX}Page Title`],
      referrer: added.referrer ?? properties[`${PREFIX}Previous Page Location`],
    }),
    context: { ...envelope, ...(!timestamp && defined({ time })), ...added },
    [ORIGIN]: originOf(record),
  };
}

/** The name and version as text, or the name in an object. */
function libraryOf({ library }: Fields): string | undefined {
  return typeof library === 'string' ? library : textOf(objectOf(library, 'name').name);
}

function originOf(record: Fields): Origin {
  const { event_type: name, api_key, device_id, insert_id } = record;
  const library = libraryOf(record);
  const inBrowser = /^amplitude-[jt]s/.test(library ?? '');
  // The SDK itself dates these back, to when a session or an activity began or ended.
  const isBackdated = name === 'session_start' || name === 'session_end' || 'delay' in record;
  const counter = record.sequence_number ?? record.event_id;
  return {
    sender: [
      library,
      api_key,
      inBrowser && device_id,
      isBackdated && [name, insert_id, record.time],
    ],
    scope: [api_key, device_id],
    counter: typeof counter === 'number' ? counter : undefined,
    reordering: library === undefined ? undefined : REORDERING,
  };
}

/**
 * Captures Amplitude's SDKs, amplitude-js too, and its HTTP APIs.
 *
 * @example
 * ```ts
 * import { test } from '@synode/playwright';
 * import { amplitude } from '@synode/trackers';
 *
 * // For an SDK with `flushIntervalMillis: 2000`.
 * test.use({ trackers: [amplitude({ flushDelay: 2_000 })] });
 * ```
 */
export function amplitude(options?: TrackerOptions): NetworkTracker {
  return vendorTracker(vendor, options);
}
