import { checkValue, rules } from '@synode/core/internal/diagnostics';
import { isRecord, setKey } from '@synode/core/internal/utils';

export type Fields = Record<string, unknown>;

/** `value` as an object. One that is missing counts as empty. */
export function fieldsOf(value: unknown, subject: string): Fields {
  checkValue(subject, value ?? {}, rules.object);
  return (value ?? {}) as Fields;
}

export function listOf(value: unknown, subject: string): Fields[] {
  checkValue(subject, value, rules.listOf(rules.object));
  return value as Fields[];
}

/** The records of a body, and the fields that it gives once for all of them. */
export interface Batch {
  records: Fields[];
  shared: Fields;
  sentAt?: unknown;
}

/** When a batch was sent. They are not its events' own, and change with each retry. */
const SENDING_TIMES = ['sentAt', 'sent_at', 'created_at', 'timestamp'];

/** Reads a body that is one record, a list, or an object with the list as `batch`. */
export function batchOf(body: unknown): Batch {
  if (Array.isArray(body)) return { records: listOf(body, 'the body'), shared: {} };
  const record = fieldsOf(body, 'the body');
  if (!('batch' in record)) return { records: [record], shared: {} };
  const { batch, ...rest } = record;
  const { payload: shared, added } = separate(rest, (key) => SENDING_TIMES.includes(key));
  return { records: listOf(batch, 'batch'), shared, sentAt: Object.values(added)[0] };
}

/** Separates what the app passed from what its SDK mixed in. */
export function separate(
  fields: Fields,
  isAdded: (key: string, value: unknown) => boolean,
): { payload: Fields; added: Fields } {
  const [payload, added]: [Fields, Fields] = [{}, {}];
  for (const key of Object.keys(fields))
    setKey(isAdded(key, fields[key]) ? added : payload, key, fields[key]);
  return { payload, added };
}

/** The fields that are there. */
export function defined(fields: Fields): Fields {
  return separate(fields, (_, value) => value === undefined).payload;
}

/** Makes `{ a: { b: 1 } }` of `{ 'a.b': 1 }`. */
export function nest(flat: Fields): Fields {
  const root: Fields = {};
  for (const [path, value] of Object.entries(flat)) {
    const keys = path.split('.');
    let parent = root;
    for (const [index, key] of keys.entries()) {
      const known = Object.hasOwn(parent, key) ? parent[key] : undefined;
      const child = isRecord(known) ? known : {};
      setKey(parent, key, index === keys.length - 1 ? value : child);
      parent = child;
    }
  }
  return root;
}
