import { type Rule, rules } from '@synode/core/internal/diagnostics';
import { peek, type Peeked } from '../bytes/input.ts';
import { checkLimit, requireHeap } from '../limits.ts';
import { BadRow, Problem } from '../problem.ts';
import type { Warn } from '../reporter.ts';
import type { Batch } from './rows.ts';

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

/**
 * Converts each row as it is asked for. Converting a batch at once makes a stream a third slower,
 * since V8 then takes the results to be long-lived. A failure ends its batch, and is thrown next.
 */
export async function* convertRows<Row, Result>(
  batches: AsyncIterable<Batch<Row>>,
  convert: (row: Row, line: number) => Result,
  { badRows, warn }: Pick<TableOptions, 'badRows'> & { warn: Warn },
): AsyncGenerator<Iterable<Result>> {
  const failures: unknown[] = [];

  function* converted({ rows, lines }: Batch<Row>): Generator<Result> {
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index] as Row | BadRow;
      const line = lines[index] as number;
      try {
        if (row instanceof BadRow) throw row;
        yield convert(row, line);
      } catch (error) {
        if (error instanceof Problem) error.line ??= line;
        if (badRows !== 'skip' || !(error instanceof BadRow)) {
          failures.push(error);
          return;
        }
        warn(SKIPPED, () => error);
      }
    }
  }

  for await (const batch of batches) {
    yield converted(batch);
    if (failures.length === 0) continue;
    const [error] = failures;
    if (!(error instanceof BadRow)) throw error;
    throw new Problem(
      `${error.message} Fix the row, or pass badRows: 'skip' to leave out such rows.`,
      error,
    );
  }
}
