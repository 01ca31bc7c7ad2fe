// A time in a payload is learned as its distance from the event's own.
import { parseTime } from '@synode/core/internal/events';
import { DAY } from '@synode/core/internal/utils';
import { type Draw, epochOf, isoText, secondsFromNow } from '../code/draws.ts';
import { type Cell, mapCells } from './field.ts';
import { learnNumbers } from './numbers.ts';

/** About 1,000 years, which keeps every drawn time a valid Date. */
const FARTHEST_TIME = 365_000 * DAY;
const ISO_TIME = /^\d{4}-\d\d-\d\d(?:$|[T ]\d\d:\d\d)/;

export const isTimeText = (text: string): boolean =>
  ISO_TIME.test(text) && parseTime(text) !== undefined;

/** Milliseconds in one unit of a number that reads as a time from 2001 to 2065, if it does. */
export const epochUnitOf = (value: number): number | undefined =>
  [1, 1000].find((unit) => value * unit >= 1e12 && value * unit < 3e12);

/** The event's time is first rounded down to `unit`. */
export function learnDates(cells: readonly Cell[], minUsers: number, unit = 1): Draw<Date> {
  const seconds = mapCells(cells, (value, { entry }) => {
    const distance = (parseTime(value) as number) - Math.floor(entry.time / unit) * unit;
    return Math.round(Math.min(Math.max(distance, -FARTHEST_TIME), FARTHEST_TIME) / 1000);
  });
  return secondsFromNow(learnNumbers(seconds, minUsers));
}

const varies = (cells: readonly Cell[]): boolean =>
  cells.some(({ value }) => value !== cells[0]?.value);

/** Nothing unless all the texts are times. */
export function learnTimeTexts(cells: readonly Cell<string>[], minUsers: number): Draw | undefined {
  if (!cells.every(({ value }) => isTimeText(value)) || !varies(cells)) return undefined;
  const isDay = cells.every(({ value }) => value.length === 10);
  return isoText(learnDates(cells, minUsers, isDay ? DAY : 1), isDay);
}

/** Nothing unless all the numbers are seconds or milliseconds since 1970. */
export function learnEpochs(cells: readonly Cell<number>[], minUsers: number): Draw | undefined {
  const unit = epochUnitOf(cells[0]?.value ?? 0);
  if (!unit || !cells.every(({ value }) => epochUnitOf(value) === unit) || !varies(cells))
    return undefined;
  return epochOf(learnDates(cells, minUsers), unit);
}
