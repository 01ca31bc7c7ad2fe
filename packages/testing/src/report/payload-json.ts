import { isDate, messageOf, show } from '@synode/core/internal/utils';
import { LITERAL } from './report-data.ts';

const MAX_VALUES = 1_000;
const MAX_DEPTH = 20;
const MAX_TEXT = 5_000;

const literal = (text: string): string => JSON.stringify(LITERAL + text);

/**
 * Any payload as JSON of a bounded size. `JSON.stringify` would hide or throw on the very values
 * that break a schema (`NaN`, `undefined`, a BigInt), so these become literals.
 */
export function payloadJson(payload: unknown): string {
  const ancestors: object[] = [];
  let budget = MAX_VALUES;

  function write(value: unknown): string {
    budget--;
    if (typeof value === 'string') return writeText(value);
    if (value === null || typeof value === 'boolean' || Number.isFinite(value)) {
      return JSON.stringify(value);
    }
    if (typeof value !== 'object' || isDate(value)) return literal(show(value));
    if (ancestors.includes(value)) return literal('[circular]');
    if (ancestors.length === MAX_DEPTH) return literal('…');
    ancestors.push(value);
    const json = Array.isArray(value) ? writeArray(value) : writeObject(value);
    ancestors.pop();
    return json;
  }

  function writeArray(items: readonly unknown[]): string {
    const parts: string[] = [];
    while (parts.length < items.length && budget > 0) parts.push(write(items[parts.length]));
    if (parts.length < items.length) parts.push(more(items.length - parts.length));
    return `[${parts.join()}]`;
  }

  function writeObject(object: { toJSON?: unknown }): string {
    if (typeof object.toJSON === 'function') return write(object.toJSON.call(object));
    const entries = Object.entries(object);
    // A Map or a RegExp has no entries either, and must not look like an empty object.
    if (entries.length === 0 && show(object) !== '{}') return literal(show(object));
    const parts: string[] = [];
    for (const [key, value] of entries) {
      if (budget <= 0) break;
      parts.push(`${JSON.stringify(key)}:${write(value)}`);
    }
    if (parts.length < entries.length) parts.push(`"…":${more(entries.length - parts.length)}`);
    return `{${parts.join()}}`;
  }

  try {
    return write(payload);
  } catch (error) {
    return literal(`[unreadable: ${messageOf(error)}]`);
  }
}

const more = (count: number): string => literal(`… ${count} more`);

function writeText(text: string): string {
  const json = JSON.stringify(text.slice(0, MAX_TEXT));
  if (text.length > MAX_TEXT) return literal(`${json}… ${text.length - MAX_TEXT} more characters`);
  return text.startsWith(LITERAL) ? literal(json) : json;
}
