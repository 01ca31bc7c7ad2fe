import { isRecord } from '@synode/core/internal/utils';
import { plural } from '../page/format.ts';
import { LITERAL } from '../report-data.ts';

const UNDEFINED = `${LITERAL}undefined`;

/** How `payloadJson` starts what it writes in place of the rest of a long list. */
const CUT = `${LITERAL}… `;

/**
 * Visits each value of a packed payload with its path, such as `items[].price`. A number is passed
 * as it is, and anything else as a label. Text keeps its quotes, so `"12"` is not taken for `12`.
 */
export function eachValue(
  json: string,
  visit: (path: string, value: number | string) => void,
): void {
  function walk(value: unknown, path: string): void {
    if (value === UNDEFINED) return;
    if (Array.isArray(value)) {
      const last: unknown = value.at(-1);
      const isCut = typeof last === 'string' && last.startsWith(CUT);
      visit(path, isCut ? 'a list that was cut' : `a list of ${plural(value.length, 'item')}`);
      for (const item of isCut ? value.slice(0, -1) : value) walk(item, `${path}[]`);
    } else if (isRecord(value)) {
      visit(path, 'an object');
      for (const [key, item] of Object.entries(value)) walk(item, `${path}.${keyText(key)}`);
    } else if (typeof value === 'string' && value.startsWith(LITERAL)) {
      visit(path, value.slice(LITERAL.length));
    } else {
      visit(path, typeof value === 'number' ? value : JSON.stringify(value));
    }
  }

  const payload: unknown = JSON.parse(json);
  if (!isRecord(payload)) walk(payload, '(payload)');
  else for (const [key, item] of Object.entries(payload)) walk(item, keyText(key));
}

/** Quoted unless it is a plain word, so that the key `a.b` is not the path to `b` in `a`. */
const keyText = (key: string): string => (/^[\w$]+$/.test(key) ? key : JSON.stringify(key));
