import { filledTime, parseTime } from '@synode/core/internal/events';
import { DAY, show } from '@synode/core/internal/utils';
import { BadRow, Problem } from '../problem.ts';
import type { Warn } from '../reporter.ts';
import { type DateOrder, type DateParts, orderOf, splitDate, toIso } from './date-text.ts';
import type { WallClock } from './wall-clock.ts';

/** Spreadsheets count days from 1899-12-30. These are the years 1954 to 2118. */
const SERIALS = { min: 20_000, max: 80_000, epoch: 25_569 };
/** Smaller numbers are no seconds since 1970. */
const FIRST_EPOCH = 1e8;
const NUMBER = /^\d+(?:[.,]\d+)?(?:e\+?\d\d?)?$/i;
const HAS_ZONE =
  /\d(?:\s*[ap]m)?\s*(?:Z|UTC?|GMT|[ECMP][SD]T)|:\d\d(?:[.,]\d+)?(?:\s*[ap]m)?\s*[+-]\d/i;
/** How many times show whether a file's are of a form that needs a look at the others. */
const FIRST_TIMES = 100;

const NO_TIME = { verb: 'found no time in', noun: 'row' };
const CLOCK_CHANGE = { verb: 'read', noun: 'time', rest: ' during a change of the clocks' };

export interface TimeOptions {
  readonly dateOrder: DateOrder | undefined;
  /** For times with no zone, unless they are in UTC. */
  readonly clock: WallClock | undefined;
  readonly warn: Warn;
}

/** Reads the times of one file. */
export class TimeReader {
  readonly #options: TimeOptions;
  #order: DateOrder | undefined;
  /** Whether a small JSON number is a spreadsheet's day. If not, it is milliseconds. */
  #hasSerials = false;
  #previous = 0;

  /** `sample` has the times that were read ahead. */
  constructor(options: TimeOptions, sample: Iterable<unknown>) {
    this.#options = options;
    this.#order = options.dateOrder;
    let [count, hasDates, hasOtherNumbers] = [0, false, false];
    let first: unknown;
    for (const value of sample) {
      first ??= value;
      const parts = typeof value === 'string' && !this.#order ? splitDate(value.trim()) : undefined;
      if (parts?.first) [hasDates, this.#order] = [true, orderOf(parts)];
      if (typeof value === 'number') hasOtherNumbers ||= !isSerial(value) && value < FIRST_EPOCH;
      if (++count >= FIRST_TIMES && (!hasDates || this.#order)) break;
    }
    this.#hasSerials = !hasOtherNumbers;
    this.#previous = parseTime(first) ?? 0;
  }

  /** An event with no time gets that of the one before it, so that sorting leaves it there. */
  read(value: unknown, line: number): Date {
    if (value === undefined || value === null || value === '') {
      const message =
        'It has the time of the row before it. If its time is elsewhere, say where in fields.timestamp.';
      this.#options.warn(NO_TIME, () => new Problem(message, { line }));
      return filledTime(this.#previous);
    }
    const time =
      typeof value === 'string' ? this.#fromText(value, line) : this.#fromValue(value, line);
    if (time !== undefined) return new Date((this.#previous = time));
    throw new BadRow(
      `${show(value)} is not a time. To read another form, pass a function as fields.timestamp.`,
    );
  }

  #fromValue(value: unknown, line: number): number | undefined {
    if (typeof value !== 'number') return parseTime(value);
    const isDate = (this.#hasSerials && isSerial(value)) || isCompactDate(value);
    return isDate ? this.#fromText(String(value), line) : parseTime(value);
  }

  #fromText(value: string, line: number): number | undefined {
    const isNumber = value[4] !== '-' && NUMBER.test(value.trim());
    let text = value;
    let time;
    if (isNumber && !isCompactDate(Number(value))) {
      text = value.trim().replace(',', '.');
      if (!isSerial(Number(text))) return fromEpochText(text);
      time = fromSerial(text);
    } else {
      time = isNumber ? undefined : parseTime(text);
      const parts = time === undefined ? splitDate(text.trim()) : undefined;
      if (parts) time = parseTime((text = toIso(parts, this.#orderFor(parts, value))));
    }
    const { clock, warn } = this.#options;
    if (time === undefined || !clock || HAS_ZONE.test(text)) return time;
    return clock(time, () => {
      const message = `The clocks show ${show(value)} twice, or never. It has the offset from before the change.`;
      warn(CLOCK_CHANGE, () => new Problem(message, { line }));
    });
  }

  #orderFor(parts: DateParts, text: string): DateOrder {
    const { first, other, separator } = parts;
    if (first === undefined || Number(first) === Number(other)) return 'dmy';
    const own = orderOf(parts);
    // No country writes the month first with points.
    this.#order ??= own ?? (separator === '.' || Number(first) > 12 ? 'dmy' : undefined);
    if (this.#order && (own ?? this.#order) === this.#order) return this.#order;
    if (!this.#order) {
      throw new Problem(
        `${show(text)} may start with its day or its month, and no other date shows which. Pass dateOrder: 'dmy' or 'mdy'.`,
      );
    }
    const source = this.#options.dateOrder ? 'dateOrder is' : 'other dates have the dateOrder';
    throw new Problem(
      `${show(text)} has the order '${String(own)}', but ${source} '${this.#order}'. Write all dates in one order.`,
    );
  }
}

const isSerial = (number: number): boolean => number >= SERIALS.min && number < SERIALS.max;

/** As in 20260325, 202603250900 and 20260325090000. */
const isCompactDate = (number: number): boolean =>
  Number.isInteger(number) &&
  [1e6, 1e10, 1e12].some((unit) => number >= 19 * unit && number < 21 * unit);

/** A day's fraction with few decimals is the nearest second, rounded. */
function fromSerial(text: string): number {
  const time = (Number(text) - SERIALS.epoch) * DAY;
  const precision = DAY / 10 ** (text.split('.')[1]?.length ?? 0);
  const second = Math.round(time / 1000) * 1000;
  return Math.abs(time - second) <= precision / 2 ? second : Math.round(time);
}

function fromEpochText(text: string): number | undefined {
  if (!/e/i.test(text)) return parseTime(text);
  // A spreadsheet writes a plus sign. BigQuery does not, and leaves out only zeros.
  if (text.search(/e/i) > 10 || !text.includes('+')) return parseTime(Number(text));
  throw new BadRow(
    `${show(text)} is a time that a spreadsheet has rounded. Read the file that it was made from.`,
  );
}
