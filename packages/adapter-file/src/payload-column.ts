import { checkValue, rules } from '@synode/core/internal';

const PATH = rules.custom('a path into the payload, such as "total" or "items[0].sku"', (value) =>
  /^[^.[\]]+(\.[^.[\]]+|\[\d+])*$/.test(value as string),
);

/** Reads `path` from a payload that has been through JSON. A leading `payload.` is optional. */
export function payloadColumn(path: string): (payload: unknown) => unknown {
  checkValue('FileAdapter: each of columns', path, PATH);
  const whole = path.replace(/^payload\./, '');
  const keys = whole.split(/[.[\]]+/).filter(Boolean);
  // Flat keys with dots in them, such as "utm.source", are common in analytics.
  return (payload) => own(payload, whole) ?? keys.reduce(own, payload);
}

function own(value: unknown, key: string): unknown {
  const found = typeof value === 'object' && value !== null && Object.hasOwn(value, key);
  return found ? (value as Record<string, unknown>)[key] : undefined;
}
