import type { Fields } from '@synode/trackers/internal';
import { isRecord, show } from '@synode/core/internal/utils';
import { BadRow, type Place, Problem } from '../problem.ts';
import { parseJson } from '../text/parse-json.ts';

/** Rows that were read together. A row that could not be read is the problem with it. */
export interface Batch<Row> {
  readonly rows: (Row | BadRow)[];
  /** The line or row of the file at which each starts. */
  readonly lines: number[];
}

/** Rows of text under a header: delimited text, or a sheet. */
export interface Table extends Place {
  readonly kind: 'table';
  /** The names of the columns: trimmed, different from each other, and never empty. */
  readonly columns: readonly string[];
  /** Each row has a cell for each column. */
  readonly batches: AsyncIterable<Batch<string[]>>;
  /** A workbook has none. */
  readonly delimiter?: string;
  /** Whether a workbook has cells such as 1.234 that are numbers, and so have no thousands. */
  readonly hasFractions?: boolean;
  /** Whether the header is that of `FileAdapter`, to the letter. */
  readonly isOwn: boolean;
  /** Why the header may be the wrong row, unless its columns are known ones. */
  readonly doubt?: string;
}

/** Objects whose values have types: JSON, or Parquet. */
export interface Records extends Place {
  readonly kind: 'records';
  readonly batches: AsyncIterable<Batch<Fields>>;
  /** Whether the file is sure to be a list of rows. If not, its only record may be an object around them. */
  readonly isList: boolean;
}

/** How many of the wanted fields a row would name, if it were the header. */
export type HeaderScore = (cells: readonly string[]) => number;

/** How many rows make a batch, where no chunk of text sets that. */
export const BATCH_ROWS = 1000;

/** The rows of a batch that could be read. */
export function goodRows<Row>({ rows }: Batch<Row>): Row[] {
  return rows.filter((row): row is Row => !(row instanceof BadRow));
}

/** Gives a problem the line at which it was found. A bad row is returned, and all else is thrown. */
export function asBadRow(error: unknown, line: number | undefined): BadRow {
  if (error instanceof Problem) error.line ??= line;
  if (error instanceof BadRow) return error;
  throw error;
}

/** Adds the object in a JSON text to a batch, or each object if it is a list. */
export function addJson({ rows, lines }: Batch<Fields>, text: string, line: number): void {
  let value;
  try {
    value = parseJson(text);
  } catch (error) {
    value = asBadRow(error, line);
  }
  const items = Array.isArray(value) ? (value as unknown[]) : [value];
  for (const row of items.every(isRecord)
    ? items
    : [new BadRow(`${show(value)} is not an object.`, { line })]) {
    rows.push(row);
    lines.push(line);
  }
}
