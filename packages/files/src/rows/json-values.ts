import type { Fields } from '@synode/trackers/internal';
import { BadRow } from '../problem.ts';
import { checkLength, countLineEnds } from '../text/lines.ts';
import { checkDepth, endOfString } from '../text/parse-json.ts';
import { addJson, type Batch, BATCH_ROWS } from './rows.ts';

/** The keys under which an object may hold the rows, such as a page of an API. */
export const LIST_KEYS = ['batch', 'results', 'events', 'data', 'rows', 'records', 'items'];

const WRAPPER = new RegExp(`^\\{[^[\\]]{0,4096}?"(?:${LIST_KEYS.slice(1).join('|')})"\\s*:\\s*\\[`);
/** An object of this length is no event, so its list is read item by item. */
const LONG_OBJECT = 4_000_000;
const ADVICE = 'Save the records as one array, or as JSON Lines.';

/** Reads the items of an array, or values that follow each other, without holding them all. */
export async function* jsonValues(chunks: AsyncIterable<string>): AsyncGenerator<Batch<Fields>> {
  const splitter = new ValueSplitter();
  for await (const chunk of chunks) yield* splitter.add(chunk);
  yield* splitter.end();
}

/** Finds where each value ends, by its brackets. `JSON.parse` checks the rest. */
class ValueSplitter {
  /** From the start of the unfinished value. */
  #text = '';
  #line = 1;
  #scanned = 0;
  /** Text is scanned again when it has this length, so that a long value is not copied for each chunk. */
  #nextScan = 0;
  #depth = 0;
  /** The depth of the list whose items are the values: 0 for none, and 2 inside an object. */
  #listDepth = 0;
  /** Whether the scan is in the rest of an object whose list has been read. */
  #afterList = false;

  *add(chunk: string): Generator<Batch<Fields>> {
    this.#text += chunk;
    if (this.#text.length >= this.#nextScan) yield* this.#scanAll();
  }

  *end(): Generator<Batch<Fields>> {
    yield* this.#scanAll();
    const batch: Batch<Fields> = { rows: [], lines: [] };
    if (this.#depth === 0) {
      this.#take(batch, 0, this.#text.length);
    } else {
      const line = this.#line + countLineEnds(/^\s*/.exec(this.#text)?.[0] ?? '');
      batch.rows.push(new BadRow('The file ends before its JSON is complete.', { line }));
      batch.lines.push(line);
    }
    yield batch;
  }

  *#scanAll(): Generator<Batch<Fields>> {
    this.#enterWrapper();
    for (let isFull = true; isFull;) {
      const batch = this.#scan();
      isFull = batch.rows.length >= BATCH_ROWS;
      yield batch;
    }
    this.#nextScan = this.#text.length * 1.25;
    checkLength(this.#text.length, this.#line, ADVICE);
  }

  #scan(): Batch<Fields> {
    const batch: Batch<Fields> = { rows: [], lines: [] };
    const text = this.#text;
    let start = 0;
    let at = this.#scanned;
    const take = (end: number, next: number): void => {
      this.#take(batch, start, end);
      start = next;
    };
    for (; at < text.length && batch.rows.length < BATCH_ROWS; at++) {
      const character = text[at];
      if (character === '"') {
        const end = endOfString(text, at + 1);
        if (end === text.length) break;
        at = end;
      } else if (character === '{' || character === '[') {
        if (this.#depth === 0) {
          this.#listDepth = character === '[' ? 1 : 0;
          take(at, at + this.#listDepth);
        }
        checkDepth(++this.#depth);
      } else if ((character === '}' || character === ']') && this.#depth > 0) {
        if (this.#depth-- === this.#listDepth) {
          take(at, at + 1);
          this.#afterList = this.#depth > 0;
          this.#listDepth = 0;
        } else if (this.#depth === this.#listDepth) {
          take(at + 1, at + 1);
          this.#afterList = false;
        }
      } else if (character === ',' && this.#depth === this.#listDepth) {
        take(at, at + 1);
      }
    }
    this.#text = text.slice(start);
    this.#scanned = at - start;
    return batch;
  }

  #enterWrapper(): void {
    if (this.#listDepth > 0 || this.#afterList || this.#text.length < LONG_OBJECT) return;
    const [opening] = WRAPPER.exec(this.#text) ?? [];
    // The events of one user or session need the fields around them.
    if (opening === undefined || /"(?:user|session)/i.test(opening)) return;
    this.#line += countLineEnds(opening);
    this.#text = this.#text.slice(opening.length);
    this.#scanned = 0;
    this.#depth = this.#listDepth = opening.split('{').length - opening.split('}').length + 1;
  }

  #take(batch: Batch<Fields>, start: number, end: number): void {
    const text = this.#text.slice(start, end);
    const first = text.search(/\S/);
    if (first !== -1 && !this.#afterList) {
      const line = this.#line + countLineEnds(text.slice(0, first));
      checkLength(text.length - first, line, ADVICE);
      addJson(batch, text, line);
    }
    this.#line += countLineEnds(text);
  }
}
