import { checkValue, rules } from '@synode/core/internal';
import type { UncheckedEvent } from '../captured-event.ts';
import type { NetworkTracker } from '../tracker.ts';
import { vendorTracker, type TrackerOptions, type Vendor } from '../vendor-tracker.ts';
import { fieldsOf, listOf, numberOf, separate, type Fields } from '../wire/fields.ts';
import { parseJson, parseJsonOrBase64 } from '../wire/parse-json.ts';
import { parseQuery } from '../wire/parse-query.ts';
import { readText } from '../wire/read-text.ts';

/** The part of an event that depends on its type. */
type Call = UncheckedEvent & { context?: Fields };

const POST = '/com\\.snowplowanalytics\\.snowplow/tp2';
const SCHEMA = /^iglu:[^/]+\/([^/]+)\//;

// Each team runs a collector of its own, so the requests are known by their form, on any host.
const vendor: Vendor = {
  name: 'snowplow',
  ingestHosts: [],
  endpoints: [
    { path: POST, proxiedPath: '', anywhere: `[^?#]*${POST}(?:[?#]|$)`, decode },
    { path: '/i(?=\\?(?:.*&)?e=)', anywhere: '/i(?=\\?(?:.*&)?e=)(?=\\?(?:.*&)?tv=)', decode },
  ],
};

async function decode(request: Request): Promise<UncheckedEvent[]> {
  if (request.method === 'GET') return [decodeRecord(parseQuery(new URL(request.url).search))];
  const body = fieldsOf(parseJson(await readText(request)), 'the body');
  return listOf(body.data, 'data').map(decodeRecord);
}

/** The data of a self-describing JSON, which is sent as text or base64. */
function unwrap(text: unknown, subject: string): unknown {
  checkValue(subject, text, rules.text);
  return fieldsOf(parseJsonOrBase64(text as string, subject), subject).data;
}

function selfDescribing({ ue_pr, ue_px }: Fields): Call {
  const { schema, data } = fieldsOf(unwrap(ue_pr ?? ue_px, 'ue_pr or ue_px'), 'the event');
  const name = typeof schema === 'string' ? SCHEMA.exec(schema)?.[1] : undefined;
  checkValue("the event's schema", schema, { expected: 'an iglu: URI', test: () => !!name });
  return { name, payload: data, context: { schema } };
}

function structured({ se_ca, se_ac, se_la, se_pr, se_va }: Fields): Call {
  const value = numberOf(se_va, 'se_va');
  const fields = { category: se_ca, action: se_ac, label: se_la, property: se_pr, value };
  return { name: se_ac, payload: separate(fields, (_, field) => field === undefined).payload };
}

function callOf(record: Fields): Call {
  if (record.e === 'ue') return selfDescribing(record);
  if (record.e === 'se') return structured(record);
  if (record.e === 'pv') return { name: 'page_view', kind: 'page' };
  return { name: record.e === 'pp' ? 'page_ping' : record.e, kind: 'other' };
}

function decodeRecord(record: Fields): UncheckedEvent {
  const { eid, uid, duid, sid, dtm, co, cx, ...rest } = record;
  const call = callOf(record);
  const entities = (co ?? cx) === undefined ? [] : unwrap(co ?? cx, 'co or cx');
  return {
    ...call,
    id: eid,
    userId: uid,
    anonymousId: duid,
    sessionId: sid,
    timestamp: numberOf(dtm, 'dtm'),
    context: { ...separate(rest, (key) => !/^[us]e_/.test(key)).added, ...call.context, entities },
  };
}

/** Captures Snowplow's trackers, on any host. */
export function snowplow(options?: TrackerOptions): NetworkTracker {
  return vendorTracker(vendor, options);
}
