import { isRecord } from '@synode/core/internal';
import type { EventKind, UncheckedEvent } from '../captured-event.ts';
import type { NetworkTracker } from '../tracker.ts';
import { vendorTracker, type TrackerOptions, type Vendor } from '../vendor-tracker.ts';
import { fieldsOf, numberOf, recordsOf, separate, type Fields } from '../wire/fields.ts';
import { isCampaignKey } from '../wire/is-campaign-key.ts';
import { readData } from '../wire/read-data.ts';

const OPERATIONS = [
  '$set',
  '$set_once',
  '$add',
  '$append',
  '$union',
  '$remove',
  '$unset',
  '$delete',
];
const EVENT_DEFAULTS = /^(?:\$|mp_|(?:token|time|distinct_id)$)/;
const PAGE_DEFAULTS = /^current_(?:page_title|domain|url_path|url_protocol|url_search)$/;
// Other traits with a dollar sign, such as $email, are the app's.
const PROFILE_DEFAULTS = /^(?:\$(?:os|browser|browser_version)$|\$initial_referr|initial_utm_)/;

const reply = ({ searchParams }: URL): unknown =>
  searchParams.get('verbose') === '1' ? { status: 1, error: null } : 1;

const each =
  (decodeRecord: (record: Fields) => UncheckedEvent) =>
  async (request: Request): Promise<UncheckedEvent[]> =>
    recordsOf(await readData(request)).map(decodeRecord);

// Where an app may well have the same path, the SDK's query tells the two apart.
const vendor: Vendor = {
  name: 'mixpanel',
  ingestHosts: ['api', 'api-js', 'api-eu', 'api-in'].map((host) => `${host}.mixpanel.com`),
  flushDelay: 5000,
  endpoints: [
    { path: '/track|/import', decode: each(decodeEvent), reply },
    { path: '/engage', decode: each(decodeProfileUpdate), reply },
    { path: '/groups(?=/?\\?(?:.*&)?ip=)', decode: each(decodeProfileUpdate), reply },
    { path: '/record(?=/\\?)', reply: () => ({ code: 200, status: 'OK' }) },
    { path: '/flags(?=/?\\?(?:.*&)?mp_lib=)', isSetup: true, reply: () => ({ flags: {} }) },
  ],
};

function kindOf(name: unknown): EventKind {
  if (name === '$mp_web_page_view') return 'page';
  if (name === '$identify') return 'identify';
  return typeof name === 'string' && name.startsWith('$') ? 'other' : 'track';
}

/** An anonymous user's distinct id is the device's, with a prefix. */
function withoutDevicePrefix(id: unknown): unknown {
  return typeof id === 'string' ? id.replace(/^\$device:/, '') : id;
}

/** Mixpanel takes seconds or milliseconds. */
function millisecondsOf(value: unknown): number | undefined {
  const time = numberOf(value, 'time');
  return time === undefined || time > 1e11 ? time : Math.round(time * 1000);
}

function decodeEvent({ event: name, properties: sent }: Fields): UncheckedEvent {
  const properties = fieldsOf(sent, 'properties');
  const { payload, added } = separate(
    properties,
    (key) =>
      EVENT_DEFAULTS.test(key) ||
      (properties.mp_lib === 'web' && (PAGE_DEFAULTS.test(key) || isCampaignKey(key))),
  );
  return {
    id: properties.$insert_id,
    name,
    kind: kindOf(name),
    userId: properties.$user_id ?? withoutDevicePrefix(properties.distinct_id),
    anonymousId: properties.$device_id,
    timestamp: millisecondsOf(properties.time),
    payload,
    context: added,
  };
}

function decodeProfileUpdate(record: Fields): UncheckedEvent {
  const name = OPERATIONS.find((operation) => operation in record);
  const values = name && record[name];
  const { payload, added } = separate(isRecord(values) ? values : {}, (key) =>
    PROFILE_DEFAULTS.test(key),
  );
  return {
    name,
    kind: name?.startsWith('$set') && !('$group_key' in record) ? 'identify' : 'other',
    userId: record.$user_id ?? withoutDevicePrefix(record.$distinct_id),
    anonymousId: record.$device_id,
    timestamp: millisecondsOf(record.$time),
    payload,
    context: { ...record, ...added },
  };
}

/** Captures Mixpanel's SDKs. */
export function mixpanel(options?: TrackerOptions): NetworkTracker {
  return vendorTracker(vendor, options);
}
