import { setKey, show } from '@synode/core/internal/utils';
import type { Fields } from '@synode/trackers/internal';
import { BadRow, Problem } from '../problem.ts';
import type { Warn } from '../reporter.ts';
import type { Table } from '../rows/rows.ts';
import { isIdName } from '../text/names.ts';
import { parseJson } from '../text/parse-json.ts';
import { type DecimalMark, isCode, markOf, numberIn } from './numbers.ts';

const CODE_NAME =
  /(?:^|[^a-z])(?:sku|ean|upc|gtin|isbn|zip|zipcode|postcode|postal.?code|zip.?code|phone|phone.?number|version)$/i;
/** What people and programs write where a number is missing. It stays text, and shows no type. */
const PLACEHOLDER = /^(?:n\/?a|nan|none|null|[+-]?inf(?:inity)?|[-–—?]|#[A-Z/0]+[!?]?)$/i;
const BOOLEAN = /^(?:true|false)$/i;
/** The usual numbers, which need no closer look. */
const WHOLE = /^-?(?:0|[1-9]\d{0,14})$/;
const DECIMAL = /^-?(?:0|[1-9]\d{0,4})\.\d+$/;
const UNIT = /\s?[\p{Sc}%]\s?/u;
const WITH_UNIT = { verb: 'kept', noun: 'column', rest: ' of amounts as text' };
/** The share of other text that a column of numbers may have, so that one bad cell fails one event. */
const TOLERANCE = 0.05;

/** A cell without the spaces around it. An empty one, and a database's null, is nothing. */
export function textIn(cell: string): string | undefined {
  const text = cell.trim();
  return text === '' || text === 'NULL' || text === '\\N' || text === '\\\\N' ? undefined : text;
}

/** A column that has numbers, booleans or JSON. */
interface Typed {
  /** The decimal mark, if its numbers show one. */
  readonly mark: DecimalMark | undefined;
}

export interface ColumnOptions {
  /** The key of each column. */
  readonly keys: readonly string[];
  readonly staysText?: (key: string) => boolean;
  readonly decimalMark: DecimalMark | undefined;
  readonly warn: Warn;
}

/** Ways to read a kind of row by its keys. */
export interface RowAccess<Row> {
  /** Returns a function that reads one key. */
  one(key: string): (row: Row) => unknown;
  /** Returns a function that makes an object of the other keys. */
  allBut(keys: ReadonlySet<string | undefined>): (row: Row) => Fields;
}

/** Learns each column's type from `sample`. An empty cell gives no key. */
export function cellAccess(
  table: Table,
  sample: readonly string[][],
  options: ColumnOptions,
): RowAccess<readonly string[]> {
  const { keys } = options;
  const readers = cellReaders(table, sample, options);
  function valueAt(cells: readonly string[], index: number): unknown {
    const text = textIn(cells[index] as string);
    const read = readers[index];
    return read && text !== undefined ? read(text) : text;
  }
  return {
    one(key) {
      const index = keys.indexOf(key);
      return (cells) => valueAt(cells, index);
    },
    allBut(leftOut) {
      const indexes = keys.flatMap((key, index) => (leftOut.has(key) ? [] : index));
      return (cells) => {
        const record: Fields = {};
        for (const index of indexes) {
          const value = valueAt(cells, index);
          if (value !== undefined) setKey(record, keys[index] as string, value);
        }
        return record;
      };
    },
  };
}

function cellReaders(
  { delimiter, hasFractions }: Table,
  sample: readonly string[][],
  { keys, staysText, decimalMark, warn }: ColumnOptions,
): (((text: string) => unknown) | undefined)[] {
  const types = keys.map((key, index) => {
    if (isIdName(key) || CODE_NAME.test(key) || staysText?.(key)) return undefined;
    const type = typeOf(sample, index);
    const [first = ''] = sample
      .slice(0, 100)
      .flatMap((cells) => textIn(cells[index] as string) ?? []);
    if (!type && first.length < 30 && UNIT.test(first) && markOf(first.replace(UNIT, ''))) {
      warn(
        WITH_UNIT,
        () =>
          new Problem(`${show(key)} has ${show(first)}. For numbers, save it without the unit.`),
      );
    }
    return type;
  });
  const [onlyMark, otherMark] = new Set(types.flatMap((type) => type?.mark ?? []));
  const tableMark = decimalMark ?? (otherMark ? undefined : onlyMark);

  /** Spreadsheets delimit with semicolons where the comma is taken. */
  function markFor(text: string): DecimalMark | undefined {
    const hasComma = text.includes(',');
    if (hasFractions && !hasComma) return '.';
    return tableMark ?? (hasComma !== (delimiter === ';') ? undefined : hasComma ? ',' : '.');
  }
  return types.map((type, index) => type && valueReader(keys[index] as string, type, markFor));
}

const isJson = (text: string): boolean => /^(?:\{\s*["}]|\[)/.test(text) && /[\]}]$/.test(text);

function typeOf(sample: readonly string[][], index: number): Typed | undefined {
  const counts = { '.': 0, ',': 0, either: 0, text: 0 };
  for (const cells of sample) {
    const text = textIn(cells[index] as string);
    if (text === undefined) continue;
    if (WHOLE.test(text)) counts.either++;
    else if (DECIMAL.test(text)) counts[/^-?[1-9]\d{0,2}\.\d{3}$/.test(text) ? 'either' : '.']++;
    else if (BOOLEAN.test(text) || isJson(text)) counts.either++;
    else if (isCode(text)) return undefined;
    else if (!PLACEHOLDER.test(text)) counts[markOf(text) ?? 'text']++;
    if (counts.text > sample.length * TOLERANCE) return undefined;
  }
  if (counts.text > (counts['.'] + counts[','] + counts.either) * TOLERANCE) return undefined;
  return { mark: counts['.'] === counts[','] ? undefined : counts['.'] > counts[','] ? '.' : ',' };
}

function valueReader(
  key: string,
  { mark }: Typed,
  markFor: (text: string) => DecimalMark | undefined,
): (text: string) => unknown {
  return (text) => {
    if (WHOLE.test(text) || (mark === '.' && DECIMAL.test(text))) return Number(text);
    if (BOOLEAN.test(text)) return text.length === 'true'.length;
    if (isJson(text)) return jsonOrText(text);
    if (isCode(text)) return text;
    const own = markOf(text);
    if (own === '.' || own === ',') return numberIn(text, own);
    const [withPoint, withComma] = [numberIn(text, '.'), numberIn(text, ',')];
    const chosen = withPoint === withComma ? '.' : (mark ?? markFor(text));
    if (chosen || !own) return (chosen === ',' ? withComma : withPoint) ?? text;
    throw new Problem(
      `${show(text)} in the column ${show(key)} is ${String(withPoint)} or ${String(withComma)}, and no other number shows which. ` +
        "Pass decimalMark: '.' for the first, or ',' for the second.",
    );
  };
}

function jsonOrText(text: string): unknown {
  try {
    return parseJson(text);
  } catch (error) {
    if (error instanceof BadRow) return text;
    throw error;
  }
}
