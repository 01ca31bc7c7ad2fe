import { isRecord, show } from '@synode/core/internal/utils';
import { defined, type Fields, ga4KindOf, pageOf, separate } from '@synode/trackers/internal';
import { BadRow } from '../problem.ts';
import { parseJson } from '../text/parse-json.ts';
import { type Draft, firstOf, objectIn, type Shape, splitPrefix, vendorDraft } from './shape.ts';

/** What a hit has outside its `ep.` parameters, and what Google adds as it processes one. */
const ADDED =
  /^(?:ga_|firebase_|batch_|page_(?:location|title|referrer)$|(?:engagement_time_msec|engaged_session_event|session_engaged|entrances|gclid|gad_source|gad_campaignid|dclid|srsltid)(?:_2)?$)/;
/** Google copies these from the URL or the referrer. An app's own `source` comes with no `medium`. */
const CAMPAIGN = /^(?:source|medium|campaign|campaign_id|term|content)$/;
/** What Google works out from an item's price and quantity. */
const DERIVED = /_in_usd$|^item_(?:revenue|refund)$/;
const NOT_SET = '(not set)';

const isSet = (value: unknown): boolean =>
  value !== undefined && value !== null && value !== NOT_SET;

/** BigQuery's JSON has its integers as text. */
function numberOr(value: unknown): unknown {
  const number = typeof value === 'string' && /^-?\d[\d.e+-]*$/i.test(value) ? Number(value) : NaN;
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : value;
}

function listIn(value: unknown, key: string): Fields[] {
  const parsed = typeof value === 'string' ? parseJson(value) : (value ?? []);
  // The console's CSV wraps a repeated field in an object with its name.
  const list = isRecord(parsed) ? parsed[key] : parsed;
  if (Array.isArray(list) && list.every(isRecord)) return list;
  throw new BadRow(`Its ${key} must be a list of objects, but is ${show(value)}.`);
}

/** Reads `[{ key, value: { int_value } }]`. A parameter with no value is left out. */
function paramsIn(list: unknown, name: string): Fields {
  const params = listIn(list, name).map(({ key, value }): [string, unknown] => {
    const { string_value, int_value, double_value, float_value } = objectIn(value, name);
    return [
      typeof key === 'string' ? key : show(key),
      string_value ?? numberOr(int_value ?? double_value ?? float_value) ?? undefined,
    ];
  });
  return defined(Object.fromEntries(params));
}

function itemOf({ item_params, item_list_index, quantity, ...item }: Fields): Fields {
  const all = {
    ...item,
    ...{ quantity: numberOr(quantity), index: numberOr(item_list_index) },
    ...paramsIn(item_params, 'item_params'),
  };
  return separate(all, (key, value) => !isSet(value) || DERIVED.test(key)).payload;
}

/** The parameters that Google moves into `ecommerce`. */
function purchaseOf(ecommerce: Fields): Fields {
  const { transaction_id, purchase_revenue, refund_value, tax_value, shipping_value } = ecommerce;
  if (!isSet(transaction_id)) return {};
  const params = {
    transaction_id,
    value: purchase_revenue ?? refund_value,
    tax: tax_value,
    shipping: shipping_value,
  };
  return separate(params, (_, value) => !isSet(value)).payload;
}

function draftOf(
  name: unknown,
  timestamp: unknown,
  params: Fields,
  { user_pseudo_id, ...columns }: Fields,
): Draft {
  const hasCampaign = 'medium' in params;
  const { payload, added } = separate(
    params,
    (key) => ADDED.test(key) || (hasCampaign && CAMPAIGN.test(key)),
  );
  const { page_location: url, page_title: title, page_referrer: referrer, ga_session_id } = added;
  const decoded = { name, kind: ga4KindOf(name), payload, page: pageOf({ url, title, referrer }) };
  return vendorDraft('ga4', decoded, {
    // `user_id` is there only after a login, and a session's id is unique only within this one.
    userId: firstOf(user_pseudo_id, columns.user_id),
    anonymousId: user_pseudo_id,
    sessionId: ga_session_id,
    timestamp,
    context: { ...columns, ...added },
  });
}

/** The BigQuery export. */
export const ga4BigQuery: Shape = {
  keys: [
    'event_name',
    'event_timestamp',
    'event_params',
    'user_pseudo_id',
    'user_id',
    'items',
    'ecommerce',
  ],
  textKeys: /^event_(?:name|timestamp|date)$/,
  matches: (sample) => sample.has('user_pseudo_id') && sample.has('event_params'),
  toDraft({ event_name, event_timestamp, event_params, ...columns }) {
    const items = listIn(columns.items, 'items')
      .map(itemOf)
      .filter((item) => Object.keys(item).length > 0);
    const params = {
      ...purchaseOf(objectIn(columns.ecommerce, 'ecommerce')),
      ...paramsIn(event_params, 'event_params'),
      ...(items.length > 0 && { items }),
    };
    return draftOf(event_name, event_timestamp, params, columns);
  },
};

const PARAM = /^param[_ ]/i;

/** Fivetran's table, with a column for each parameter. */
export const ga4Fivetran: Shape = {
  keys: ['name', 'timestamp', 'user_pseudo_id', 'user_id', 'param_ga_session_id'],
  textKeys: /^(?:name|timestamp|param_page_title)$/,
  matches: (sample) =>
    sample.has('user_pseudo_id') &&
    sample.has('name') &&
    sample.keys.some((key) => PARAM.test(key)),
  toDraft({ name, timestamp, ...record }) {
    const [params, columns] = splitPrefix(record, PARAM);
    const [ecommerce] = splitPrefix(columns, /^ecommerce_/);
    return draftOf(name, timestamp, { ...purchaseOf(ecommerce), ...params }, columns);
  },
};
