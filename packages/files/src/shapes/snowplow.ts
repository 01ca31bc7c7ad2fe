import { decodeSnowplow, defined, type Fields, separate, textOf } from '@synode/trackers/internal';
import { SNOWPLOW_COLUMNS } from '../rows/snowplow-columns.ts';
import { firstOf, objectIn, type Shape, vendorDraft } from './shape.ts';

/** A request's code for each kind of event. */
const TYPES = new Map<unknown, string>(
  Object.entries({
    page_view: 'pv',
    page_ping: 'pp',
    struct: 'se',
    unstruct: 'ue',
    transaction: 'tr',
    transaction_item: 'ti',
  }),
);

/** A request's key for each column that the app's call fills. */
const WIRE_KEYS = new Map(
  Object.entries({
    ...{
      se_category: 'se_ca',
      se_action: 'se_ac',
      se_label: 'se_la',
      se_property: 'se_pr',
      se_value: 'se_va',
    },
    ...{
      tr_orderid: 'tr_id',
      tr_affiliation: 'tr_af',
      tr_total: 'tr_tt',
      tr_tax: 'tr_tx',
      tr_shipping: 'tr_sh',
    },
    ...{ tr_city: 'tr_ci', tr_state: 'tr_st', tr_country: 'tr_co', tr_currency: 'tr_cu' },
    ...{
      ti_orderid: 'ti_id',
      ti_sku: 'ti_sk',
      ti_name: 'ti_nm',
      ti_category: 'ti_ca',
      ti_price: 'ti_pr',
    },
    ...{ ti_quantity: 'ti_qu', ti_currency: 'ti_cu' },
    ...{ page_url: 'url', page_title: 'page', page_referrer: 'refr' },
  }),
);

/** A self-describing event. Loaders give each schema a column, which holds only the data. */
function describedEvent(record: Fields): Fields {
  if (record.unstruct_event !== undefined) return objectIn(record.unstruct_event, 'unstruct_event');
  const [key = '', value] =
    Object.entries(record).find(([name]) => name.startsWith('unstruct_event_')) ?? [];
  const parts = [record.event_vendor, record.event_name, record.event_format, record.event_version];
  const schema = parts.includes(undefined) ? undefined : `iglu:${parts.map(textOf).join('/')}`;
  return { data: { schema, data: objectIn(Array.isArray(value) ? value[0] : value, key) } };
}

/** Enriched events: the TSV, and the JSON or the table that a loader makes of it. */
export const snowplow: Shape = {
  keys: SNOWPLOW_COLUMNS,
  textKeys: /^(?:se|tr|ti)_|^(?:event|event_name|page_title)$|_tstamp$|userid$|sessionid$/,
  matches: (sample) =>
    sample.has('collector_tstamp') && sample.has('domain_userid', 'event_vendor', 'v_tracker'),
  toDraft(row) {
    const record = separate(row, (_, value) => value === null).payload;
    const { event_id, domain_userid, domain_sessionid, derived_tstamp, contexts, ...columns } =
      record;
    const type = TYPES.get(record.event);
    const decoded = decodeSnowplow({
      ...defined(Object.fromEntries([...WIRE_KEYS].map(([column, key]) => [key, record[column]]))),
      e: type ?? record.event,
      ue_pr: type === 'ue' ? describedEvent(record) : undefined,
      co: contexts === undefined ? undefined : objectIn(contexts, 'contexts'),
    });
    const { schema, entities } = decoded.context as Fields;
    return vendorDraft('snowplow', decoded, {
      id: event_id,
      // Every structured event has the `event_name` "event".
      name:
        type === 'se'
          ? firstOf(decoded.name, record.event_name)
          : firstOf(record.event_name, type === 'ue' ? decoded.name : undefined, record.event),
      // Unlike `user_id`, it is the same before and after a login.
      userId: firstOf(domain_userid, record.user_id),
      anonymousId: domain_userid,
      sessionId: domain_sessionid,
      timestamp: firstOf(derived_tstamp, record.collector_tstamp),
      context: {
        ...separate(columns, (key) => /^(?:se_|unstruct_event)/.test(key)).payload,
        ...defined({ schema, entities }),
      },
    });
  },
};
