import type { EventKind } from '../events/captured-event.ts';
import { ORIGIN, type VendorEvent } from '../events/origin.ts';
import type { NetworkTracker } from '../tracker/tracker.ts';
import {
  type TrackerOptions,
  type Vendor,
  vendorTracker,
  withQuery,
} from '../tracker/vendor-tracker.ts';
import { ANY_ORIGIN, PATH_END, withoutQuery } from '../wire/address.ts';
import { defined, type Fields, fieldsOf, listOf, separate } from '../wire/fields.ts';
import { parseJson } from '../wire/parse-json.ts';
import { parseQuery } from '../wire/parse-query.ts';
import { readText } from '../wire/read-body.ts';
import { noContent, pixel } from '../wire/replies.ts';
import { dateOf, numberOr, objectOf, pageOf, textOf } from '../wire/values.ts';

const AUTOMATIC = new Set<unknown>(['user_engagement', 'scroll', 'session_start', 'first_visit']);

/** The two-letter codes of an item's fields. */
const ITEM_FIELDS = new Map(
  Object.entries({
    ...{ id: 'item_id', nm: 'item_name', br: 'item_brand', va: 'item_variant', pr: 'price' },
    ...{ ca: 'item_category', c2: 'item_category2', c3: 'item_category3', c4: 'item_category4' },
    ...{ c5: 'item_category5', qt: 'quantity', cp: 'coupon', ds: 'discount', af: 'affiliation' },
    ...{ ln: 'item_list_name', li: 'item_list_id', lp: 'index', lo: 'location_id' },
    ...{ pi: 'promotion_id', pn: 'promotion_name', cn: 'creative_name', cs: 'creative_slot' },
  }),
);
const ITEM_NUMBERS = new Set(['price', 'quantity', 'discount', 'index']);

const GOOGLE = 'https?://(?:www\\.)?google\\.(?:com?\\.)?[a-z]{2,3}';
const AD_HOSTS = 'https?://(?:[\\w-]+\\.)+(?:doubleclick\\.net|googlesyndication\\.com)';

/** A gateway or a tagging server has a host and a path of its own, but not a query of its own. */
const HIT = `[^?#]*${withQuery('v=2(?:[&#]|$)')}${withQuery('tid=G-')}`;

const vendor: Vendor = {
  name: 'ga4',
  ingestHosts: ['*.google-analytics.com'],
  sharedHosts: [
    ...['google-analytics.com', 'analytics.google.com', '*.analytics.google.com'],
    'www.google.com',
  ],
  flushDelay: 5000,
  endpoints: [
    // Pings for advertising, which repeat what the hits say.
    { url: `${AD_HOSTS}(?:/g/collect|/ccm/collect|/td/ga/rul)${PATH_END}`, reply: noContent },
    { url: `${GOOGLE}(?:/ccm/collect|/measurement/conversion)${PATH_END}`, reply: noContent },
    { url: `${ANY_ORIGIN}[^?#]*/ads/ga-audiences${PATH_END}`, reply: pixel },
    { path: '/g/s/collect', reply: noContent },
    // It checks events and records none.
    { path: '/debug/mp/collect', reply: () => ({ validationMessages: [] }) },
    { path: '/mp/collect', decode: decodeMeasurements, reply: noContent },
    { path: '/g/collect', url: ANY_ORIGIN + HIT, decode: decodeHits, reply: noContent },
  ],
};

/** The kind of the event with this name. */
export function kindOf(name: unknown): EventKind {
  if (name === 'page_view') return 'page';
  return AUTOMATIC.has(name) ? 'other' : 'track';
}

/** gtag sends a query, and for a batch one more query a line of the body. */
async function decodeHits(request: Request): Promise<VendorEvent[]> {
  const shared = parseQuery(new URL(request.url).search);
  const lines = (await readText(request)).split(/\r?\n/).filter(Boolean);
  // A gateway also passes on the pings for advertising, which name no event.
  if (lines.length === 0 && shared.tid !== undefined && shared.en === undefined) return [];
  return (lines.length > 0 ? lines : ['']).map((line) =>
    decodeHit({ ...shared, ...parseQuery(line) }),
  );
}

function decodeHit({ en, cid, uid, sid, ...hit }: Record<string, string>): VendorEvent {
  const params: [string, unknown][] = [];
  const context: [string, unknown][] = [];
  const items: Fields[] = [];
  for (const [key, value] of Object.entries(hit)) {
    if (key.startsWith('ep.')) params.push([key.slice(3), value]);
    else if (key.startsWith('epn.')) params.push([key.slice(4), numberOr(value)]);
    else if (key === 'cu') params.push(['currency', value]);
    else if (/^pr\d+$/.test(key)) items.push(decodeItem(value));
    else context.push([key, value]);
  }
  if (items.length > 0) params.push(['items', items]);
  return {
    name: en,
    kind: kindOf(en),
    userId: uid,
    anonymousId: cid,
    sessionId: sid,
    payload: Object.fromEntries(params),
    page: pageOf({
      url: hit.dl,
      path: hit.dp && withoutQuery(hit.dp),
      title: hit.dt,
      referrer: hit.dr,
    }),
    context: Object.fromEntries(context),
    [ORIGIN]: { sender: [hit.tid, cid] },
  };
}

/** Reads `idSKU~nmMug~k0color~v0red`. A tilde in a value is doubled. */
function decodeItem(text: string): Fields {
  const parts = text.replaceAll('~~', '\0').split('~');
  const codes = new Map(
    parts.map((part) => [part.slice(0, 2), part.slice(2).replaceAll('\0', '~')]),
  );
  return Object.fromEntries(
    [...codes].flatMap(([code, value]): [string, unknown][] => {
      const name = ITEM_FIELDS.get(code);
      if (name) return [[name, ITEM_NUMBERS.has(name) ? numberOr(value) : value]];
      if (code.startsWith('k')) return [[value, codes.get(code.replace('k', 'v'))]];
      return codes.has(code.replace(/^v/, 'k')) && code.startsWith('v') ? [] : [[code, value]];
    }),
  );
}

/** The Measurement Protocol, which servers use. */
async function decodeMeasurements(request: Request): Promise<VendorEvent[]> {
  const { events, ...shared } = fieldsOf(parseJson(await readText(request)), 'the body');
  const measurement_id = new URL(request.url).searchParams.get('measurement_id') ?? undefined;
  return listOf(events, 'events').map((event) =>
    decodeMeasurement({ ...defined({ measurement_id }), ...shared, ...event }),
  );
}

function decodeMeasurement(record: Fields): VendorEvent {
  const { name, params, client_id, user_id, timestamp_micros: given, ...envelope } = record;
  const { payload, added } = separate(
    objectOf(params, 'params'),
    (key) => key === 'session_id' || key === 'engagement_time_msec',
  );
  const timestamp = dateOf(given, (micros) => micros / 1000);
  const { page_location: url, page_title: title, page_referrer: referrer } = payload;
  return {
    name: textOf(name),
    kind: kindOf(name),
    userId: textOf(user_id),
    anonymousId: textOf(client_id ?? envelope.app_instance_id),
    sessionId: textOf(added.session_id),
    timestamp,
    payload,
    page: pageOf({ url, title, referrer }),
    context: { ...envelope, ...(!timestamp && defined({ timestamp_micros: given })), ...added },
    [ORIGIN]: { sender: [envelope.measurement_id] },
  };
}

/**
 * Captures Google Analytics 4: gtag's hits and the Measurement Protocol.
 *
 * @example
 * ```ts
 * import { test } from '@synode/playwright';
 * import { ga4 } from '@synode/trackers';
 *
 * // Any host is captured, so a tagging server needs no option.
 * test.use({ trackers: [ga4()] });
 * ```
 */
export function ga4(options?: TrackerOptions): NetworkTracker {
  return vendorTracker(vendor, options);
}
