import { DAY } from '../utils/time.ts';

const TIME_OF_DAY = 'HH:mm:ss.sssZ';
const [ZERO, COLON, DOT, Z] = [48, 58, 46, 90];

let lastDay = NaN;
let lastDayText = '';

/**
 * `new Date(time).toISOString()`, with the date part cached from the previous call. Without the
 * cache, the benchmark's JSONL case takes 35% longer.
 */
export function toIsoString(time: number): string {
  const day = Math.floor(time / DAY);
  if (day !== lastDay) {
    lastDayText = new Date(time).toISOString().slice(0, -TIME_OF_DAY.length);
    lastDay = day;
  }
  const ofDay = (time - day * DAY) | 0;
  const hours = (ofDay / 3_600_000) | 0;
  const minutes = ((ofDay / 60_000) | 0) % 60;
  const seconds = ((ofDay / 1000) | 0) % 60;
  // prettier-ignore
  return lastDayText + String.fromCharCode(
    digit(hours, 10), digit(hours, 1), COLON,
    digit(minutes, 10), digit(minutes, 1), COLON,
    digit(seconds, 10), digit(seconds, 1), DOT,
    digit(ofDay, 100), digit(ofDay, 10), digit(ofDay, 1), Z,
  );
}

function digit(value: number, place: number): number {
  return ZERO + (((value / place) | 0) % 10);
}
