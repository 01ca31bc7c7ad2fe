import { peekLength } from '../bytes/input.ts';
import type { Content } from '../bytes/unpack.ts';
import { Problem } from '../problem.ts';
import { decode } from '../text/decode.ts';
import { LINE_END } from '../text/lines.ts';
import type { Warn } from '../reporter.ts';
import { delimitedTable } from './delimited.ts';
import { jsonLines } from './json-lines.ts';
import { jsonValues } from './json-values.ts';
import { parquetRecords } from './parquet.ts';
import type { HeaderScore, Records, Table } from './rows.ts';
import { workbookTable } from './workbook.ts';

/** How much of a text shows its format. */
const HEAD_CHARACTERS = 256 * 1024;

export interface RowOptions {
  readonly encoding?: string;
  readonly sheet?: string | number;
  readonly scoreHeader: HeaderScore;
  readonly warn: Warn;
}

/** A file's rows. An empty file has none. */
export async function openRows(
  content: Content,
  options: RowOptions,
): Promise<Table | Records | undefined> {
  const { name } = content;
  const { encoding, sheet, scoreHeader, warn } = options;
  if (content.kind === 'workbook') return workbookTable(name, content.members, sheet, scoreHeader);
  if (content.kind === 'parquet')
    return {
      kind: 'records',
      name,
      unit: 'row',
      isList: true,
      batches: parquetRecords(content.bytes),
    };

  const {
    head: pieces,
    ended,
    all,
  } = await peekLength(decode(content.chunks, encoding, warn), HEAD_CHARACTERS);
  const head = pieces.join('');
  if (ended && head.trim() === '') return undefined;
  const readJson = jsonReaderFor(head);
  if (readJson)
    return { kind: 'records', name, isList: /^\s*\[/.test(head), batches: readJson(all) };
  if (/^(?:---\s+)?(?:\w+:\s+)?- +\w+: /.test(head))
    throw new Problem('It is YAML. Save it as JSON or CSV.');
  const table = await delimitedTable(head, all, scoreHeader);
  if (table) return { ...table, name };
  if (ended && /^[\s,;|"]*$/.test(head)) return undefined;
  throw new Problem(
    'It starts with neither JSON nor a row of column names. Check that it is the right file.',
  );
}

function jsonReaderFor(head: string): typeof jsonLines | undefined {
  const lines = head.trimStart().split(LINE_END, 20);
  const first = lines[0]?.trimEnd() ?? '';
  if (/^\[(?!\p{L})|^\{(?:.*[[{])?$/u.test(first)) return jsonValues;
  // Where the first line is broken, or is a comment, a later one shows the format.
  if (lines.length > 1 && lines.some(isJsonObject)) return jsonLines;
  const isCommented = /^(?:```|\/\/)/.test(first) && lines.some((line) => /^[[{]/.test(line));
  return first.startsWith('{') || isCommented ? jsonValues : undefined;
}

function isJsonObject(line: string): boolean {
  try {
    return /^\{\s*"/.test(line) && typeof JSON.parse(line) === 'object';
  } catch {
    return false;
  }
}
