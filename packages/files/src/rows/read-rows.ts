import { type Rule, rules } from '@synode/core/internal/diagnostics';
import { peek, type Peeked } from '../bytes/input.ts';
import { checkLimit, requireHeap } from '../limits.ts';
import { BadRow, Problem } from '../problem.ts';
import type { Warn } from '../reporter.ts';
import { asBadRow, type Batch } from './rows.ts';

/** The options for reading any file of rows. */
export interface TableOptions {
  /** The encoding of a text file with no byte order mark. Default: UTF-8, or else Windows-1252. */
  encoding?: string;
  /** A workbook's sheet, by its name or its number from 1. Default: the only one with a table. */
  sheet?: string | number;
  /** Says whether `1,234` or `1.234` is the fraction, where no other number in the file does. */
  decimalMark?: '.' | ',';
  /** `'skip'` leaves out a row that cannot be read, and warns with a count. Default: `'fail'`. */
  badRows?: 'fail' | 'skip';
}

export const TABLE_OPTIONS: Record<keyof TableOptions, Rule> = {
  encoding: rules.text,
  sheet: rules.custom(
    "a sheet's name, or its number from 1",
    rules.either(rules.text, rules.integer(1)).test,
  ),
  decimalMark: rules.oneOf('.', ','),
  badRows: rules.oneOf('fail', 'skip'),
};

const SKIPPED = { verb: 'skipped', noun: 'bad row' };
const FIX_OR_SKIP = "Fix the row, or pass badRows: 'skip' to leave out such rows.";
const ADVICE = 'Use streamEvents, which holds only a few at a time';

/** Throws if more rows are held than the limit or the heap allows. */
export function checkHeld(count: number, advice = ADVICE): void {
  checkLimit(count, 'rowsHeld', { subject: 'The result', unit: 'rows', advice: `${advice}.` });
  requireHeap(0, 'more rows', advice);
}

/** How far to read ahead, to learn what a file's columns hold. */
export interface Lookahead {
  readonly rows: number;
  /** A batch is up to 64 KB of text, or one longer record. */
  readonly batches: number;
  /** What to advise if the rows do not fit. */
  readonly advice?: string;
}

export const ALL_ROWS: Lookahead = { rows: Infinity, batches: Infinity };

/** Reads a file's first rows ahead. */
export function lookAhead<Row>(
  batches: AsyncIterable<Batch<Row>>,
  most: Lookahead,
  stopAtBadRow: boolean,
): Promise<Peeked<Batch<Row>>> {
  let [rows, count] = [0, 0];
  return peek(batches, (batch) => {
    checkHeld((rows += batch.rows.length), most.advice);
    if (stopAtBadRow && batch.rows.some((row) => row instanceof BadRow)) return true;
    return rows >= most.rows || (batch.rows.length > 0 && ++count >= most.batches);
  });
}

/** Converts each batch. The rows before a failure are passed on before it is thrown. */
export async function* convertRows<Row, Result>(
  batches: AsyncIterable<Batch<Row>>,
  convert: (row: Row, line: number) => Result,
  { badRows, warn }: Pick<TableOptions, 'badRows'> & { warn: Warn },
): AsyncGenerator<Result[]> {
  for await (const { rows, lines } of batches) {
    const results: Result[] = [];
    for (let index = 0; index < rows.length; index++) {
      const [row, line] = [rows[index] as Row | BadRow, lines[index] as number];
      try {
        if (row instanceof BadRow) throw row;
        results.push(convert(row, line));
      } catch (error) {
        if (badRows !== 'skip' || !(error instanceof BadRow)) yield results;
        const bad = asBadRow(error, line);
        if (badRows !== 'skip') throw new Problem(`${bad.message} ${FIX_OR_SKIP}`, bad);
        warn(SKIPPED, () => bad);
      }
    }
    // After a read-ahead, V8 may take every batch to be long-lived. A full one then slows a stream by a third.
    rows.length = 0;
    yield results;
  }
}
