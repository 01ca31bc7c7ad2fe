import { checkValue, rules } from '@synode/core/internal/diagnostics';
import { isRecord } from '@synode/core/internal/utils';
import { ORIGIN, type VendorEvent } from '../events/origin.ts';
import type { NetworkTracker } from '../tracker/tracker.ts';
import { type TrackerOptions, vendorTracker, withQuery } from '../tracker/vendor-tracker.ts';
import { ANY_ORIGIN } from '../wire/address.ts';
import { defined, type Fields, fieldsOf, listOf, separate } from '../wire/fields.ts';
import { parseJson, parseJsonOrBase64 } from '../wire/parse-json.ts';
import { parseQuery } from '../wire/parse-query.ts';
import { readText } from '../wire/read-body.ts';
import { pixel } from '../wire/replies.ts';
import { dateOf, numberOr, objectOf, pageOf, textOf } from '../wire/values.ts';

/** The options of `snowplow`. */
export interface SnowplowOptions extends TrackerOptions {
  /**
   * Names an action of the ecommerce plugin by its type, such as `'add_to_cart'`, and puts its
   * entities in the payload, as the app passed them. Default: `false`.
   */
  ecommerce?: boolean;
}

/** The part of an event that depends on its type. */
type Call = Pick<VendorEvent, 'name' | 'kind'> & { payload?: Fields; context?: Fields };

const POST = '/com\\.snowplowanalytics\\.snowplow/tp2';
const GET = `/(?:i|ice\\.png)${withQuery('e=')}`;
const SCHEMA = /^iglu:([^/]+)\/([^/]+)\//;
const ECOMMERCE = 'com.snowplowanalytics.snowplow.ecommerce';

/** The wire's key for each of the app's, by the type of the event. */
const FIELDS = {
  se: { category: 'se_ca', action: 'se_ac', label: 'se_la', property: 'se_pr', value: 'se_va' },
  tr: {
    ...{ orderId: 'tr_id', affiliation: 'tr_af', total: 'tr_tt', tax: 'tr_tx', shipping: 'tr_sh' },
    ...{ city: 'tr_ci', state: 'tr_st', country: 'tr_co', currency: 'tr_cu' },
  },
  ti: {
    ...{ orderId: 'ti_id', sku: 'ti_sk', name: 'ti_nm', category: 'ti_ca', price: 'ti_pr' },
    ...{ quantity: 'ti_qu', currency: 'ti_cu' },
  },
};
const NUMBERS = new Set(['value', 'total', 'tax', 'shipping', 'price', 'quantity']);

/** A tracker sends one request at a time, but two tabs each have a tracker. */
const REORDERING = { inBatch: 0, acrossRequests: 2000 };

async function readRecords(request: Request): Promise<Fields[]> {
  if (request.method === 'GET') return [parseQuery(new URL(request.url).search)];
  return listOf(fieldsOf(parseJson(await readText(request)), 'the body').data, 'data');
}

/** The data of a self-describing JSON, which is sent as text or base64. */
function unwrap(text: unknown, subject: string): unknown {
  if (isRecord(text)) return text.data;
  checkValue(subject, text, rules.text);
  return fieldsOf(parseJsonOrBase64(text as string, subject), subject).data;
}

function schemaOf(uri: unknown): { vendor?: string; name?: string } {
  const [, vendor, name = textOf(uri)] = SCHEMA.exec(textOf(uri) ?? '') ?? [];
  return { vendor, name };
}

function payloadOf(record: Fields, keys: Record<string, string>): Fields {
  const fields = Object.entries(keys).map(([name, key]): [string, unknown] => [
    name,
    NUMBERS.has(name) ? numberOr(record[key]) : record[key],
  ]);
  return defined(Object.fromEntries(fields));
}

function callOf(record: Fields): Call {
  const { e: type } = record;
  if (type === 'ue') {
    const event = unwrap(record.ue_pr ?? record.ue_px, 'ue_pr or ue_px');
    const { schema, data } = fieldsOf(event, 'the event');
    return { name: schemaOf(schema).name, payload: objectOf(data, 'data'), context: { schema } };
  }
  if (type === 'se') return { name: textOf(record.se_ac), payload: payloadOf(record, FIELDS.se) };
  if (type === 'tr' || type === 'ti')
    return { name: type, payload: payloadOf(record, FIELDS[type]) };
  if (type === 'pv') return { name: 'page_view', kind: 'page' };
  return { name: type === 'pp' ? 'page_ping' : textOf(type), kind: 'other' };
}

/** Puts back together what the ecommerce plugin splits into an action and its entities. */
function asEcommerce(call: Call, entities: unknown): Call {
  const { vendor, name } = schemaOf(call.context?.schema);
  const { type, ...action } = call.payload ?? {};
  if (vendor !== ECOMMERCE || name !== 'snowplow_ecommerce_action' || !type) return call;

  const all = (wanted: string): Fields[] =>
    (Array.isArray(entities) ? entities : [])
      .filter(isRecord)
      .filter(({ schema }) => textOf(schema)?.startsWith(`iglu:${ECOMMERCE}/${wanted}/`))
      .map(({ data }) => objectOf(data, wanted));
  const one = (wanted: string): Fields | undefined => all(wanted).at(-1);
  const products = all('product');

  const payload = { ...action, ...one('cart'), ...one('checkout_step'), ...one('promotion') };
  if (type === 'product_view')
    return { ...call, name: type, payload: { ...payload, ...products[0] } };
  const rest =
    type === 'trns_error'
      ? { ...one('transaction_error'), transaction: one('transaction') }
      : { ...withoutTotalQuantity(one('transaction'), products), ...one('refund') };
  const hasList = products.length > 0 || type === 'list_view' || one('cart') !== undefined;
  const listed = type === 'list_click' ? { product: products[0] } : hasList && { products };
  return { ...call, name: textOf(type), payload: defined({ ...payload, ...rest, ...listed }) };
}

/** The plugin adds up the quantities, unless the app gives a total. */
function withoutTotalQuantity(transaction: Fields = {}, products: Fields[]): Fields {
  const sum = products.reduce((total, { quantity }) => total + (Number(quantity) || 0), 0);
  return separate(transaction, (key, value) => key === 'total_quantity' && value === sum).payload;
}

/** Decodes one event. */
export function decodeRecord(record: Fields, ecommerce = false): VendorEvent {
  const { eid, uid, duid, sid, dtm, co, cx, ...rest } = record;
  const entities = (co ?? cx) === undefined ? [] : unwrap(co ?? cx, 'co or cx');
  const call = ecommerce ? asEcommerce(callOf(record), entities) : callOf(record);
  // The true time, which an app gives, comes before the device's.
  const [trueTime, deviceTime] = [record.ttm, dtm].map((time) => dateOf(time, Math.round));
  return {
    ...call,
    id: textOf(eid),
    userId: textOf(uid),
    anonymousId: textOf(duid),
    sessionId: textOf(sid),
    timestamp: trueTime ?? deviceTime,
    page: pageOf({ url: record.url, title: record.page, referrer: record.refr }),
    context: {
      ...separate(rest, (key) => !/^[us]e_/.test(key)).added,
      ...((trueTime ?? !deviceTime) && defined({ dtm })),
      ...call.context,
      entities,
    },
    [ORIGIN]: {
      sender: [record.tv, record.tna, record.aid, record.p === 'web' && duid],
      clock: trueTime && deviceTime?.getTime(),
      // Only a tracker gives the time of sending.
      reordering: record.stm === undefined ? undefined : REORDERING,
    },
  };
}

/**
 * Captures Snowplow's trackers, on any host.
 *
 * @example
 * ```ts
 * import { test } from '@synode/playwright';
 * import { snowplow } from '@synode/trackers';
 *
 * test.use({ trackers: [snowplow({ ecommerce: true })] });
 * ```
 */
export function snowplow(options?: SnowplowOptions): NetworkTracker {
  const decode = async (request: Request): Promise<VendorEvent[]> =>
    (await readRecords(request)).map((record) => decodeRecord(record, options?.ecommerce));
  // Each team runs a collector of its own, so the requests are known by their form, on any host.
  const endpoints = [
    { path: POST, proxiedPath: '', url: `${ANY_ORIGIN}[^?#]*${POST}(?:[?#]|$)`, decode },
    { path: GET, url: ANY_ORIGIN + GET + withQuery('tv='), decode, reply: pixel },
  ];
  return vendorTracker(
    { name: 'snowplow', ingestHosts: [], endpoints, options: { ecommerce: rules.boolean } },
    options,
  );
}
