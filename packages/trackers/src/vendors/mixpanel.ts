import { isRecord } from '@synode/core/internal/utils';
import type { EventKind } from '../events/captured-event.ts';
import { ORIGIN, type Reordering, type VendorEvent } from '../events/origin.ts';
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
import { pixel } from '../wire/replies.ts';
import { dateOf, objectOf, pageOf, textOf } from '../wire/values.ts';

const OPERATIONS = [
  ...['$set', '$set_once', '$add', '$append'],
  ...['$union', '$remove', '$unset', '$delete'],
];
const EVENT_DEFAULTS = /^(?:\$|mp_|(?:token|time|distinct_id)$)/;
const PAGE_DEFAULTS = /^current_(?:page_title|domain|url_path|url_protocol|url_search)$/;
// Other traits with a dollar sign, such as $email, are the app's.
const PROFILE_DEFAULTS = /^(?:\$(?:os|browser|browser_version)$|\$initial_referr|initial_utm_)/;

const REORDERING = new Map<unknown, Reordering>([
  // Events join the queue in the order in which they get its lock, and some skip the queue.
  ['web', { inBatch: 5000, acrossRequests: 10_000 }],
  // Each event is a request of its own.
  ['node', { inBatch: 0, acrossRequests: 2000 }],
]);

function reply({ searchParams }: URL): unknown {
  if (searchParams.get('img') === '1') return pixel();
  if (searchParams.get('strict') === '1') return { code: 200, status: 'OK' };
  return searchParams.get('verbose') === '1' ? { status: 1, error: null } : 1;
}

const each =
  (decodeRecord: (record: Fields) => VendorEvent) =>
  async (request: Request): Promise<VendorEvent[]> =>
    batchOf(await readData(request)).records.map(decodeRecord);

// Where an app may well have the same path, the SDK's query tells the two apart.
const vendor: Vendor = {
  name: 'mixpanel',
  ingestHosts: ['api', 'api-js', 'api-eu', 'api-in'].map((host) => `${host}.mixpanel.com`),
  flushDelay: 5000,
  endpoints: [
    { path: '/track|/import', decode: each(decodeEvent), reply },
    {
      path: `/engage|/groups${withQuery('ip=')}`,
      ingestPath: '/groups',
      decode: each(decodeProfileUpdate),
      reply,
    },
    { path: '/record(?=/\\?)', ingestPath: '/record', reply: () => ({ code: 200, status: 'OK' }) },
    {
      path: `/flags${withQuery('mp_lib=')}`,
      ingestPath: '/flags|/decide',
      isSetup: true,
      reply: () => ({ flags: {} }),
    },
    {
      path: `/flags/definitions${withQuery('mp_lib=')}`,
      isSetup: true,
      reply: () => ({ flags: [] }),
    },
    {
      path: `/settings${withQuery('mp_lib=')}`,
      isSetup: true,
      reply: () => ({ sdk_config: { config: {} } }),
    },
  ],
};

function kindOf(name: string | undefined): EventKind {
  if (name === '$mp_web_page_view') return 'page';
  if (name === '$identify') return 'identify';
  return name?.startsWith('$') ? 'other' : 'track';
}

/** An anonymous user's distinct id is the device's, with a prefix. */
const idOf = (id: unknown): string | undefined => textOf(id)?.replace(/^\$device:/, '');

/** Mixpanel takes seconds or milliseconds. */
const timeOf = (value: unknown): Date | undefined =>
  dateOf(value, (time) => Math.round(time > 1e11 ? time : time * 1000));

/** Three events join an earlier id to a later one. */
function userOf(
  name: string | undefined,
  properties: Fields,
): Pick<VendorEvent, 'userId' | 'anonymousId'> {
  const { distinct_id, $user_id, $device_id, alias, $distinct_ids } = properties;
  let [user, visitor] = [$user_id ?? distinct_id, $device_id];
  if (name === '$identify') {
    user = properties.$identified_id ?? user;
    visitor ??= properties.$anon_id ?? properties.$anon_distinct_id;
  } else if (name === '$create_alias' && alias !== undefined) {
    [user, visitor] = $user_id === undefined ? [alias, distinct_id] : [$user_id, alias];
  } else if (name === '$merge' && Array.isArray($distinct_ids)) {
    [user, visitor] = $distinct_ids as unknown[];
  }
  return { userId: idOf(user), anonymousId: idOf(visitor) };
}

/** The browser SDK reads click ids from the current URL, and keeps `utm_` keys for later pages. */
function campaignTest(properties: Fields): (key: string, value: unknown) => boolean {
  const campaign = campaignOf(properties.$current_url);
  return (key, value) => {
    if (!isCampaignKey(key)) return false;
    if (campaign?.has(key)) return isInCampaign(campaign, key, value);
    return !campaign || key.startsWith('utm_');
  };
}

/** Decodes one event. */
export function decodeEvent({ event, properties: sent, ...envelope }: Fields): VendorEvent {
  const properties = objectOf(sent, 'properties');
  const name = textOf(event);
  const { mp_lib: library, token } = properties;
  const inBrowser = library === 'web';
  const isCampaign = campaignTest(properties);
  const { payload, added } = separate(
    properties,
    (key, value) =>
      EVENT_DEFAULTS.test(key) ||
      (inBrowser && (PAGE_DEFAULTS.test(key) || isCampaign(key, value))),
  );
  const timestamp = timeOf(properties.time);
  return {
    id: textOf(properties.$insert_id),
    name,
    kind: kindOf(name),
    ...userOf(name, properties),
    timestamp,
    payload,
    page: pageOf({
      url: properties.$current_url,
      title: added.current_page_title,
      referrer: properties.$referrer,
    }),
    context: { ...envelope, ...added },
    [ORIGIN]: {
      sender: [library, token, inBrowser && properties.$device_id],
      scope: [token, textOf(properties.distinct_id), timestamp],
      reordering: REORDERING.get(library),
    },
  };
}

function decodeProfileUpdate(record: Fields): VendorEvent {
  const name = OPERATIONS.find((operation) => operation in record);
  const values = name && record[name];
  const { payload, added } = separate(isRecord(values) ? values : {}, (key) =>
    PROFILE_DEFAULTS.test(key),
  );
  return {
    name,
    kind: name?.startsWith('$set') && !('$group_key' in record) ? 'identify' : 'other',
    userId: idOf(record.$user_id ?? record.$distinct_id),
    anonymousId: textOf(record.$device_id),
    timestamp: timeOf(record.$time),
    payload,
    context: { ...record, ...added },
    // Updates have a queue of their own.
    [ORIGIN]: { sender: ['$group_key' in record ? 'groups' : 'engage', record.$token] },
  };
}

/**
 * Captures Mixpanel's SDKs and its ingestion API.
 *
 * @example
 * ```ts
 * import { test } from '@synode/playwright';
 * import { mixpanel } from '@synode/trackers';
 *
 * // For an SDK with `batch_flush_interval_ms: 500`.
 * test.use({ trackers: [mixpanel({ flushDelay: 500 })] });
 * ```
 */
export function mixpanel(options?: TrackerOptions): NetworkTracker {
  return vendorTracker(vendor, options);
}
