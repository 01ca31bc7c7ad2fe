export const SECOND = 1_000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const UNITS = [
  ['d', DAY],
  ['h', HOUR],
  ['min', MINUTE],
  ['s', SECOND],
] as const;

const numbers = new Intl.NumberFormat('en');
const dates = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeZone: 'UTC' });

export const number = (value: number): string => numbers.format(value);

/** An event's name, in quotes if it would otherwise look like another, or like none. */
export const visible = (name: string): string =>
  /^\s|\s$|^$/.test(name) ? JSON.stringify(name) : name;

/** Ends a sentence about a journey with the journeys that it requires, if any. */
export const after = (requires: readonly string[]): string =>
  requires.length > 0 ? `, after ${requires.join(' and ')}` : '';

export const plural = (count: number, noun: string): string =>
  `${number(count)} ${noun}${count === 1 ? '' : 's'}`;

/** Never rounds to none or all when it is neither. */
export function percent(part: number, whole: number): string {
  if (part === 0) return '0%';
  if (part === whole) return '100%';
  const share = (100 * part) / whole;
  return share < 0.1 ? '<0.1%' : `${Math.min(share, 99.9).toFixed(1)}%`;
}

/** The second share minus the first, in percentage points. It is 0 only where they are equal. */
export function points(
  parts: readonly [number, number],
  wholes: readonly [number, number],
): string {
  if (wholes.includes(0)) return '–';
  const difference = 100 * (parts[1] / wholes[1] - parts[0] / wholes[0]);
  if (difference === 0) return '0';
  const size = Math.abs(difference);
  return size < 0.05 ? '<0.1' : `${difference > 0 ? '+' : '−'}${size.toFixed(1)}`;
}

export function duration(ms: number): string {
  const [unit, size] = UNITS.find(([, least]) => ms >= least) ?? ['ms', 1];
  return `${number(Math.round((10 * ms) / size) / 10)} ${unit}`;
}

export const date = (time: number): string => dates.format(time);

/** The time of day in UTC, with no more digits than `precision` milliseconds needs. */
export function clock(time: number, precision = SECOND): string {
  const length = precision >= MINUTE ? 5 : precision >= SECOND ? 8 : 12;
  return new Date(time).toISOString().slice(-13).slice(0, length);
}

export const dateTime = (time: number, precision = SECOND): string =>
  precision >= DAY ? date(time) : `${date(time)}, ${clock(time, precision)}`;
