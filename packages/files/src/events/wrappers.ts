import type { EventFields } from '@synode/core';
import { findPath } from '@synode/core/internal/events';
import { isRecord, show } from '@synode/core/internal/utils';
import { batchOf, type Fields, objectOf, separate } from '@synode/trackers/internal';
import { BadRow } from '../problem.ts';
import { LIST_KEYS } from '../rows/json-values.ts';
import { type Batch, BATCH_ROWS } from '../rows/rows.ts';
import { fieldsNamedBy } from '../shapes/aliases.ts';
import { INHERITED } from '../shapes/plain.ts';

/**
 * Replaces each object that holds a list of events, such as a batch or an API's page, with its
 * events. A long list is passed on in parts, so that the heap is checked between them.
 */
export async function* unwrapped(
  batches: AsyncIterable<Batch<Fields>>,
  fields: EventFields,
): AsyncGenerator<Batch<Fields>> {
  const keyOf = (row: Fields | BadRow): string | undefined =>
    row instanceof BadRow || row.payload !== undefined ? undefined : listKeyOf(row, fields);
  for await (const given of batches) {
    if (given.rows.length <= BATCH_ROWS && !given.rows.some(keyOf)) {
      yield given;
      continue;
    }
    let batch: Batch<Fields> = { rows: [], lines: [] };
    for (const [index, row] of given.rows.entries()) {
      const [key, line] = [keyOf(row), given.lines[index] as number];
      for (const item of key ? itemsOf(row as Fields, key, fields) : [row]) {
        batch.lines.push(line);
        if (batch.rows.push(item) < BATCH_ROWS) continue;
        yield batch;
        batch = { rows: [], lines: [] };
      }
    }
    yield batch;
  }
}

/** An event may have a list too, such as the items of a purchase. */
function listKeyOf(record: Fields, { name }: EventFields): string | undefined {
  let key: string | undefined;
  for (const one in record) if (Array.isArray(record[one]) && LIST_KEYS.includes(one)) key ??= one;
  if (key === undefined || (typeof name === 'string' && findPath(record, name))) return undefined;
  const [first = {}] = record[key] as unknown[];
  const own = fieldsNamedBy(Object.keys(record).filter((one) => one !== key));
  if (!isRecord(first) || (own.has('name') && own.size > 1)) return undefined;
  // `items` is more often a payload's than a page's.
  return key !== 'items' || (!own.has('name') && fieldsNamedBy(Object.keys(first)).has('timestamp'))
    ? key
    : undefined;
}

function* itemsOf(wrapper: Fields, key: string, fields: EventFields): Generator<Fields | BadRow> {
  const { [key]: list, ...around } = wrapper;
  const inherit = key === 'batch' ? batchFields(around) : ownerFields(around, fields);
  for (const [index, item] of (list as unknown[]).entries()) {
    yield isRecord(item)
      ? inherit(item)
      : new BadRow(`${key}[${index}] is ${show(item)}, not an object.`);
  }
}

/** A batch gives its fields once for all of its messages, as it does for a tracker. */
function batchFields(around: Fields): (item: Fields) => Fields {
  const { context, ...shared } = batchOf({ ...around, batch: [] }).shared;
  // Segment's Go SDK gives the batch an id of its own.
  delete shared.messageId;
  return (item) => ({
    ...shared,
    ...item,
    ...(context !== undefined && {
      context: { ...objectOf(context, 'context'), ...objectOf(item.context, 'context') },
    }),
  });
}

/** An object that names a user or a session passes that on. Any other is only an envelope. */
function ownerFields(around: Fields, { userId, sessionId }: EventFields): (item: Fields) => Fields {
  const roots = [userId, sessionId].map((path) => typeof path === 'string' && path.split('.')[0]);
  const { payload: others, added: owner } = separate(around, (key) => {
    const named = fieldsNamedBy([key]);
    return named.has('userId') || named.has('sessionId') || roots.includes(key);
  });
  if (Object.keys(owner).length === 0) return (item) => item;
  const inherited = Object.keys(others).length > 0 && { [INHERITED]: others };
  return (item) => ({ ...owner, ...item, ...inherited });
}
