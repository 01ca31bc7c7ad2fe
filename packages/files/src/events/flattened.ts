// pandas, mongoexport and PostHog's CSV give each field of an object a column, such as `properties.total`.
import { type Fields, nest, separate } from '@synode/trackers/internal';

const FLATTENED = /^(?:payload|(?:event_|user_)?properties|props|params|traits|context)\.(?=.)/;

/** The key of the object that a column is a field of, or else the column's own. */
export const outerKey = (key: string): string => FLATTENED.exec(key)?.[0].slice(0, -1) ?? key;

/** The record with those objects put together again. */
export function unflattened(record: Fields): Fields {
  const { payload: others, added: fields } = separate(record, (key) => FLATTENED.test(key));
  return { ...nest(fields), ...others };
}
