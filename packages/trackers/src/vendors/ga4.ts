import type { UncheckedEvent } from '../captured-event.ts';
import type { NetworkTracker } from '../tracker.ts';
import { vendorTracker, type TrackerOptions, type Vendor } from '../vendor-tracker.ts';
import { fieldsOf, listOf, numberOf, separate, type Fields } from '../wire/fields.ts';
import { parseJson } from '../wire/parse-json.ts';
import { parseQuery } from '../wire/parse-query.ts';
import { readText } from '../wire/read-text.ts';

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

const vendor: Vendor = {
  name: 'ga4',
  ingestHosts: ['*.google-analytics.com'],
  sharedHosts: [
    ...['google-analytics.com', 'analytics.google.com', '*.analytics.google.com'],
    'www.google.com',
  ],
  flushDelay: 5000,
  endpoints: [
    { path: '/g/collect', decode: decodeHits },
    { path: '/mp/collect', decode: decodeMeasurements },
  ],
};

function kindOf(name: unknown): UncheckedEvent['kind'] {
  if (name === 'page_view') return 'page';
  return AUTOMATIC.has(name) ? 'other' : 'track';
}

/** gtag sends a query, and for a batch one more query a line of the body. */
async function decodeHits(request: Request): Promise<UncheckedEvent[]> {
  const shared = parseQuery(new URL(request.url).search);
  const lines = (await readText(request)).split(/\r?\n/).filter(Boolean);
  return (lines.length > 0 ? lines : ['']).map((line) =>
    decodeHit({ ...shared, ...parseQuery(line) }),
  );
}

function decodeHit({ en, cid, uid, sid, ...hit }: Record<string, string>): UncheckedEvent {
  const params: [string, unknown][] = [];
  const context: [string, unknown][] = [];
  const items: Fields[] = [];
  for (const [key, value] of Object.entries(hit)) {
    if (key.startsWith('ep.')) params.push([key.slice(3), value]);
    else if (key.startsWith('epn.')) params.push([key.slice(4), numberOf(value, key)]);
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
    context: Object.fromEntries(context),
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
      if (name) return [[name, ITEM_NUMBERS.has(name) ? numberOf(value, name) : value]];
      if (code.startsWith('k')) return [[value, codes.get(code.replace('k', 'v'))]];
      return codes.has(code.replace(/^v/, 'k')) && code.startsWith('v') ? [] : [[code, value]];
    }),
  );
}

/** The Measurement Protocol, which servers use. */
async function decodeMeasurements(request: Request): Promise<UncheckedEvent[]> {
  const body = fieldsOf(parseJson(await readText(request)), 'the body');
  const { events, client_id, user_id, timestamp_micros, ...envelope } = body;
  return listOf(events, 'events').map((event) => {
    const micros = numberOf(event.timestamp_micros ?? timestamp_micros, 'timestamp_micros');
    const { payload, added } = separate(
      fieldsOf(event.params, 'params'),
      (key) => key === 'session_id' || key === 'engagement_time_msec',
    );
    return {
      name: event.name,
      kind: kindOf(event.name),
      userId: user_id,
      anonymousId: client_id ?? envelope.app_instance_id,
      sessionId: added.session_id,
      timestamp: micros && micros / 1000,
      payload,
      context: { ...envelope, ...added },
    };
  });
}

/** Captures Google Analytics 4: gtag's hits and the Measurement Protocol. */
export function ga4(options?: TrackerOptions): NetworkTracker {
  return vendorTracker(vendor, options);
}
