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
import { batchOf, type Fields, separate } from '../wire/fields.ts';
import { readData } from '../wire/read-data.ts';
import { dateOf, objectOf, pageOf, textOf } from '../wire/values.ts';

/**
 * A project with autocapture on. posthog-js keeps it off until it is told. The other products are
 * off, since each would load a script from PostHog. For `surveys`, even `false` does.
 */
const CONFIG = {
  supportedCompression: ['gzip', 'gzip-js'],
  autocapture_opt_out: false,
  elementsChainAsString: true,
  defaultIdentifiedOnly: true,
  sessionRecording: false,
  siteApps: [],
};

/** Older SDKs get the config with their flags. */
const FLAGS = { ...CONFIG, flags: {}, featureFlags: {}, errorsWhileComputingFlags: false };

const accepted = (): unknown => ({ status: 1 });

// Where an app may well have the same path, the SDK's query tells the two apart.
const vendor: Vendor = {
  name: 'posthog',
  ingestHosts: ['*.i.posthog.com'],
  sharedHosts: ['app.posthog.com', 'us.posthog.com', 'eu.posthog.com'],
  flushDelay: 3000,
  endpoints: [
    {
      path: '/(?:e|i/v0/e|batch|capture|i/v0/ai/batch)',
      ingestPath: '/track|/engage',
      decode,
      reply: accepted,
    },
    // An event that is not among the results counts as accepted.
    { path: '/i/v1/(?:analytics|ai)/events', decode, reply: () => ({ status: 1, results: {} }) },
    { path: '/array/[^/]+/config', isSetup: true, reply: () => CONFIG },
    {
      path: `/(?:flags|decide)${withQuery('v=\\d')}`,
      ingestPath: '/flags|/decide',
      isSetup: true,
      reply: () => FLAGS,
    },
    {
      path: `/(?:flags/definitions|api/feature_flag/local_evaluation)${withQuery('token=')}`,
      isSetup: true,
      reply: () => ({ flags: [], group_type_mapping: {}, cohorts: {} }),
    },
    ...Object.entries({
      surveys: 'surveys',
      early_access_features: 'earlyAccessFeatures',
      web_experiments: 'experiments',
      product_tours: 'product_tours',
    }).map(([name, list]) => ({
      path: `/api/${name}${withQuery('token=')}`,
      isSetup: true,
      reply: () => ({ [list]: [] }),
    })),
    { path: '/(?:s(?=/)|i/v1/(?:logs|metrics|traces))', reply: accepted },
  ],
};

const NAVIGATION_TYPES = new Set<unknown>(['pushState', 'replaceState', 'popstate', 'hashchange']);

/** What posthog-js records of a person's first visit. Other keys, such as $email, are the app's. */
const PERSON_DEFAULTS =
  /^(?:\$initial_|(?:\$(?:referrer|referring_domain|current_url|host|pathname|search_engine|fb[cp])|ph_keyword)$)/;

const UUID_V7 = /^([\da-f]{8})-([\da-f]{4})-7/i;

/** For events with no clock: one that is sent at once arrives before those that wait for their batch. */
const REORDERING = { inBatch: 0, acrossRequests: 10_000 };

async function decode(request: Request): Promise<VendorEvent[]> {
  const { records, shared, sentAt } = batchOf(await readData(request));
  return records.map((record) => decodeRecord({ ...shared, ...record }, sentAt));
}

function kindOf(name: string | undefined): EventKind {
  if (name === '$pageview') return 'page';
  if (name === '$identify' || name === '$set') return 'identify';
  return name?.startsWith('$') ? 'other' : 'track';
}

/** Decodes one event. */
export function decodeRecord(record: Fields, sentAt?: unknown): VendorEvent {
  const { event, uuid, timestamp: time, distinct_id, properties: sent, ...envelope } = record;
  const properties = objectOf(sent, 'properties');
  const name = textOf(event);
  const kind = kindOf(name);
  const inBrowser = properties.$lib === 'web';
  const isCampaign = campaignTest(properties);
  const { payload, added } = separate(properties, (key, value) => {
    if (key.startsWith('$') || key === 'distinct_id') return true;
    if (!inBrowser) return false;
    if (key === 'title') return kind === 'page';
    if (key === 'navigation_type') return kind === 'page' && NAVIGATION_TYPES.has(value);
    return key === 'token' || key === 'ph_keyword' || isCampaign(key, value);
  });
  if (name === '$groupidentify') {
    Object.assign(payload, objectOf(properties.$group_set, '$group_set'));
  }

  const distinctId = textOf(distinct_id ?? properties.distinct_id);
  const timestamp = dateOf(time ?? properties.$time);
  const project = properties.token ?? envelope.api_key;
  return {
    id: textOf(uuid ?? properties.$insert_id),
    name,
    kind,
    ...userOf(name, distinctId, properties),
    sessionId: textOf(properties.$session_id ?? envelope.session_id),
    timestamp,
    payload: kind === 'identify' ? { ...payload, ...traitsOf(envelope, properties) } : payload,
    page: pageOf({
      url: properties.$current_url,
      path: properties.$pathname,
      title: kind === 'page' ? properties.title : undefined,
      referrer: properties.$referrer,
    }),
    context: {
      ...envelope,
      ...(!timestamp && time !== undefined && { timestamp: time }),
      ...added,
    },
    [ORIGIN]: {
      sender: [properties.$lib, inBrowser && project, inBrowser && properties.$device_id],
      scope: [inBrowser && project, distinctId, timestamp?.toISOString().slice(0, 10)],
      reordering: properties.$lib === undefined ? undefined : REORDERING,
      ...clockOf(textOf(uuid), properties, timestamp, dateOf(sentAt)),
    },
  };
}

/** `reset()` keeps the device's id, so only the distinct id says who an anonymous visitor is. */
function userOf(
  name: string | undefined,
  distinctId: string | undefined,
  properties: Fields,
): Pick<VendorEvent, 'userId' | 'anonymousId'> {
  const isAnonymous = properties.$is_identified === false;
  const alias = textOf(properties.alias);
  if (alias !== undefined && (name === '$create_alias' || name === '$merge_dangerously')) {
    return isAnonymous
      ? { userId: alias, anonymousId: distinctId }
      : { userId: distinctId, anonymousId: alias };
  }
  const deviceId = '$last_posthog_reset' in properties ? undefined : properties.$device_id;
  const anonymousId = properties.$anon_distinct_id ?? (isAnonymous ? distinctId : deviceId);
  return { userId: distinctId, anonymousId: textOf(anonymousId) };
}

function traitsOf(envelope: Fields, properties: Fields): Fields {
  const [setOnce = {}, set = {}] = ['$set_once', '$set'].map((key) => ({
    ...objectOf(properties[key], key),
    ...objectOf(envelope[key], key),
  }));
  if (properties.$lib !== 'web') return { ...setOnce, ...set };
  const campaign = campaignOf(setOnce.$current_url);
  const isAdded = (key: string, value: unknown): boolean =>
    PERSON_DEFAULTS.test(key) ||
    (isCampaignKey(key) && (value === null || isInCampaign(campaign, key, value)));
  return {
    ...separate(setOnce, isAdded).payload,
    ...separate(set, (key) => key === '$fbc' || key === '$fbp').payload,
  };
}

/**
 * Tells posthog-js's campaign keys from the app's. It takes them from the last URL that had any,
 * and sets the rest to null.
 */
function campaignTest(properties: Fields): (key: string, value: unknown) => boolean {
  const current = campaignOf(properties.$current_url);
  const entry = campaignOf(properties.$session_entry_url);
  const isFromEntry = [...(entry?.keys() ?? [])].some((key) =>
    isInCampaign(entry, key, properties[key]),
  );
  const source = current?.size ? current : isFromEntry ? entry : undefined;
  const hasCampaign = !current || ('gclid' in properties && 'utm_term' in properties);
  return (key, value) => {
    if (!isCampaignKey(key)) return false;
    // LinkedIn's click id may come from a cookie.
    if (!source || key === 'li_fat_id') return hasCampaign || isInCampaign(source, key, value);
    return value === null || isInCampaign(source, key, value);
  };
}

function clockOf(
  uuid: string | undefined,
  properties: Fields,
  timestamp?: Date,
  sentAt?: Date,
): Origin {
  const [, high, low] = UUID_V7.exec(uuid ?? '') ?? [];
  const tiebreak = high && uuid;
  if (properties.$lib === 'web' && '$time' in properties) {
    const clock = dateOf(properties.$event_time_override_system_time ?? properties.$time);
    return { clock: clock?.getTime(), tiebreak };
  }
  if (!high) return {};
  const idTime = parseInt(`${high}${low}`, 16);
  // An app can pass a uuid that it made earlier. Only a time after the sending is surely its own.
  const isEarlyId = timestamp && sentAt && idTime < +timestamp && timestamp <= sentAt;
  return { clock: isEarlyId ? +timestamp : idTime, tiebreak };
}

/**
 * Captures posthog-js, posthog-node and PostHog's capture API.
 *
 * @example
 * ```ts
 * import { test } from '@synode/playwright';
 * import { posthog } from '@synode/trackers';
 *
 * // PostHog's own hosts, and a reverse proxy on the app's.
 * test.use({ trackers: [posthog({ hosts: ['/ingest'] })] });
 * ```
 */
export function posthog(options?: TrackerOptions): NetworkTracker {
  return vendorTracker(vendor, options);
}
