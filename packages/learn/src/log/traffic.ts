import { sum } from '../stats/counting.ts';
import { percent } from '../stats/quantiles.ts';
import type { Trace } from './read-log.ts';

const HOUR = 3_600_000;
const WEEK = 7 * 24;
/** Hours from the Sunday before 1970 began. */
const EPOCH_HOUR = 4 * 24;
/** No weight is 0, so that a run on any dates has a time for its users to start. */
const LEAST_WEIGHT = 0.01;

/** One hour of the week: how often the log covers it, and how many users started in it. */
interface Slot {
  readonly hour: number;
  readonly weekday: number;
  covered: number;
  starts: number;
}

/** When users start, by hour and weekday in UTC. `traces` are in the order of their first events. */
export function learnTraffic(traces: readonly Trace[]): { hours: number[]; weekdays: number[] } {
  const starts = traces.map(([first]) => Math.floor(first.time / HOUR) + EPOCH_HOUR);
  const slots = Array.from({ length: WEEK }, (_, index): Slot => {
    return { hour: index % 24, weekday: Math.floor(index / 24), covered: 0, starts: 0 };
  });
  const slotAt = (hour: number): Slot => slots.at(hour % WEEK) as Slot;
  for (const start of starts) slotAt(start).starts++;
  const [first, last] = [starts[0], starts.at(-1)] as [number, number];
  for (let hour = first; hour <= last && hour < first + WEEK; hour++) {
    slotAt(hour).covered = Math.floor((last - hour) / WEEK) + 1;
  }

  // A log of ten days has some weekdays twice, and parts of others. So each list is fitted given the other.
  let [hours, weekdays]: [number[], number[]] = [[], []];
  for (let round = 0; round < 5; round++) {
    hours = rates(slots, 'hour', 24, (slot) => weekdays[slot.weekday] ?? 1);
    weekdays = rates(slots, 'weekday', 7, (slot) => hours[slot.hour] ?? 1);
  }
  return { hours: toWeights(hours), weekdays: toWeights(weekdays) };
}

/** Starts for each unit of covered time. What the log does not cover gets the mean of the rest. */
function rates(
  slots: readonly Slot[],
  key: 'hour' | 'weekday',
  length: number,
  weightOf: (slot: Slot) => number,
): number[] {
  const rateOf = (some: readonly Slot[]): number =>
    sum(some, (slot) => slot.starts) / sum(some, (slot) => slot.covered * weightOf(slot));
  return Array.from({ length }, (_, index) => {
    const rate = rateOf(slots.filter((slot) => slot[key] === index));
    return Number.isNaN(rate) ? rateOf(slots) : rate;
  });
}

function toWeights(values: readonly number[]): number[] {
  const total = sum(values, Number);
  return values.map((value) => Math.max(percent(value, total), LEAST_WEIGHT));
}
