import type Papa from 'papaparse';
import { formatCount, show } from '@synode/core/internal/utils';
import { LIMITS } from '../limits.ts';
import { BadRow } from '../problem.ts';
import { countOf, wholeLines } from '../text/lines.ts';
import { checkValueCount } from '../text/parse-json.ts';
import { asBadRow, type Batch } from './rows.ts';

/** How a text is delimited. */
export interface Dialect {
  readonly delimiter: string;
  /** Whether a quote at the start of a cell opens a quoted one. */
  readonly quotes: boolean;
}

const LONG_TEXT = 1_000_000;

/** Splits text into rows with Papa Parse. It knows each row's line, and goes on after a bad quote. */
export class CellSplitter {
  /** Kept, since the garbage of `Papa.parse` for each chunk halves the speed. */
  readonly #parser: Papa.Parser;
  readonly #dialect: Dialect;
  #line = 1;
  /** The lines of a row whose quote is still open. */
  #open = '';
  #nextTry = 0;

  constructor(papa: typeof Papa, dialect: Dialect) {
    const fastMode = dialect.quotes ? undefined : true;
    this.#parser = new papa.Parser({ delimiter: dialect.delimiter, newline: '\n', fastMode });
    this.#dialect = dialect;
  }

  async *batches(chunks: AsyncIterable<string>): AsyncGenerator<Batch<string[]>> {
    for await (const text of wholeLines(chunks, () => this.#line)) yield* this.split(text, false);
    yield* this.split('', true);
  }

  /** `lines` stops at a line end. */
  *split(lines: string, isLast: boolean): Generator<Batch<string[]>> {
    this.#open += lines;
    // A long row is tried again only when it has grown by a share, or the time would be quadratic.
    if (!isLast && this.#open.length < this.#nextTry) return;
    const text = this.#normalize(this.#open);
    let at = 0;
    // After a bad row it starts small, since Papa Parse reads on to the end of what it is given.
    let size = 2 ** 17;
    while (at < text.length) {
      const end = text.indexOf('\n', at + size) + 1 || text.length;
      const batch: Batch<string[]> = { rows: [], lines: [] };
      const { length, stop } = this.#parse(text.slice(at, end), batch);
      at += length;
      const isOpen = stop === 'MissingQuotes' && (end < text.length || !isLast);
      const isWaiting = isOpen && end - at <= LIMITS.recordCharacters;
      if (stop && !isWaiting) {
        const next = text.indexOf('\n', at) + 1 || text.length;
        const rest = isOpen
          ? ` within ${formatCount(LIMITS.recordCharacters)} characters, which is the limit`
          : ', or not doubled inside a cell';
        const message = `${show(text.slice(at, next).trim(), 60)} has a quote that is not closed${rest}.`;
        batch.rows.push(new BadRow(message, { line: this.#line }));
        batch.lines.push(this.#line++);
        [at, size] = [next, 0];
      } else if (length === 0 || size < 2 ** 17) {
        size = size * 2 + 64;
      }
      yield batch;
      if (isWaiting && end === text.length) break;
    }
    this.#open = text.slice(at);
    this.#nextTry = this.#open.length * 1.25;
  }

  /** Papa Parse takes one kind of line end, and no space before a quote. */
  #normalize(text: string): string {
    const { delimiter, quotes } = this.#dialect;
    const hasLoneReturn = text.includes('\r') && /\r(?!\n)/.test(text);
    if (!hasLoneReturn && !(quotes && text.includes(' "'))) return text;
    if (!quotes) return text.replace(/\r(?!\n)/g, '\n');
    const pattern = new RegExp(`(?<=^|[\\${delimiter}\\r\\n]) *"|\\r(?!\\n)`, 'g');
    let [result, copied] = ['', 0];
    for (let match; (match = pattern.exec(text));) {
      const isQuote = match[0] !== '\r';
      result += text.slice(copied, match.index) + (isQuote ? '"' : '\n');
      copied = pattern.lastIndex;
      if (isQuote) pattern.lastIndex = endOfQuoted(text, copied);
    }
    return result + text.slice(copied);
  }

  /** Adds the rows before the first error. Returns how much of the text they were, and the error. */
  #parse(text: string, { rows, lines }: Batch<string[]>): { length: number; stop?: string } {
    if (!/\S/.test(text)) {
      this.#line += countOf(text, '\n');
      return { length: text.length };
    }
    if (text.length > LONG_TEXT) this.#checkCellCount(text);
    const { data, errors } = this.#parser.parse(text, 0, false) as Papa.ParseResult<string[]>;
    const [error] = errors;
    const found = data.slice(0, error ? error.row : -1);
    const spansLines =
      error !== undefined || (text.includes('"') && countOf(text, '\n') !== found.length);
    const firstLine = this.#line;
    for (const cells of found) {
      rows.push(cells);
      lines.push(this.#line++);
      if (spansLines) for (const cell of cells) this.#line += countOf(cell, '\n');
    }
    if (!error) return { length: text.length };
    let length = 0;
    for (let line = firstLine; line < this.#line; line++) length = text.indexOf('\n', length) + 1;
    return { length, stop: error.code };
  }

  #checkCellCount(text: string): void {
    const { delimiter, quotes } = this.#dialect;
    const quoted = new RegExp(`(?<=^|[\\${delimiter}\\n])"[^"]*`, 'g');
    let count = countOf(text, delimiter);
    if (quotes) for (const [cell] of text.matchAll(quoted)) count -= countOf(cell, delimiter);
    try {
      checkValueCount(count);
    } catch (error) {
      throw asBadRow(error, this.#line);
    }
  }
}

/** The place after the closing quote of the cell whose content starts at `from`. */
function endOfQuoted(text: string, from: number): number {
  let at = text.indexOf('"', from);
  while (at !== -1 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at === -1 ? text.length : at + 1;
}
