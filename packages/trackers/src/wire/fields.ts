import { checkValue, rules, show, SynodeError } from '@synode/core/internal';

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

/** The records of a body that is one record, a list, or an object with the list as `batch`. */
export function recordsOf(body: unknown): Fields[] {
  if (Array.isArray(body)) return listOf(body, 'the body');
  const record = fieldsOf(body, 'the body');
  return 'batch' in record ? listOf(record.batch, 'batch') : [record];
}

/** Parts what the app passed from what its SDK mixed in. */
export function separate(
  fields: Fields,
  isAdded: (key: string, value: unknown) => boolean,
): { payload: Fields; added: Fields } {
  const entries = Object.entries(fields);
  return {
    payload: Object.fromEntries(entries.filter(([key, value]) => !isAdded(key, value))),
    added: Object.fromEntries(entries.filter(([key, value]) => isAdded(key, value))),
  };
}

/** A number, which a format without types sends as text. */
export function numberOf(value: unknown, subject: string): number | undefined {
  if (value === undefined || value === null) return undefined;
  const number = typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
  if (typeof number === 'number' && Number.isFinite(number)) return number;
  throw new SynodeError(`${subject} must be a number, but got ${show(value)}`);
}
