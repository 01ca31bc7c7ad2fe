import { checkOptions } from '../diagnostics/check-options.ts';
import { type Rule, rules } from '../diagnostics/rules.ts';
import { SynodeError } from '../synode-error.ts';
import { show } from '../utils/format.ts';
import { DAY } from '../utils/time.ts';
import { zoneOffsets } from '../utils/zone-offsets.ts';

/** When users tend to start. A moment's weight is that of its hour times that of its weekday. */
export interface TrafficOptions {
  /** 24 weights, from midnight. */
  readonly hours?: readonly number[];
  /** 7 weights, from Sunday. */
  readonly weekdays?: readonly number[];
  /** The zone of those hours and days, such as `'Europe/Paris'`. The default is `'UTC'`. */
  readonly timeZone?: string;
}

/** The weight of a moment. Its mean over a week is 1. */
export type Traffic = (time: number) => number;

const HOUR = 3_600_000;
/** Every zone's hours and clock changes fall on a quarter hour. */
const SLOT = HOUR / 4;
const EPOCH_WEEKDAY = 4;

const weightsRule = (length: number): Rule =>
  rules.custom(
    `${length} numbers of 0 or more, at least one above 0`,
    (value) =>
      rules.listOf(rules.number(0)).test(value) &&
      (value as number[]).length === length &&
      (value as number[]).some((weight) => weight > 0),
  );

function cycle(weights: readonly number[] = [1]): (position: number) => number {
  const { length } = weights;
  const mean = weights.reduce((sum, weight) => sum + weight / length, 0);
  return (position) => (weights.at(Math.floor(position) % length) ?? 0) / mean;
}

export function compileTraffic(owner: string, options: TrafficOptions): Traffic {
  checkOptions(owner, options, {
    hours: weightsRule(24),
    weekdays: weightsRule(7),
    timeZone: rules.text,
  });
  const [hour, weekday] = [cycle(options.hours), cycle(options.weekdays)];
  const offsetAt = zoneOffsets(owner, options.timeZone ?? 'UTC');
  return (time) => {
    const local = time + offsetAt(time);
    return hour(local / HOUR) * weekday(local / DAY + EPOCH_WEEKDAY);
  };
}

interface Slot {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
}

function* busySlots(traffic: Traffic, start: number, end: number): Generator<Slot, undefined> {
  for (let from = start; from < end;) {
    const to = Math.min(end, (Math.floor(from / SLOT) + 1) * SLOT);
    const weight = traffic(from);
    if (weight > 0) yield { from, to, weight };
    from = to;
  }
}

const lengthOf = ({ from, to, weight }: Slot): number => (to - from) * weight;

/** Time from `start` to `end`, stretched by its weight. Even spacing on it follows the traffic. */
export function trafficCurve(
  traffic: Traffic,
  start: number,
  end: number,
): {
  length: () => number;
  /** Offsets must not fall from one call to the next. */
  timeAt: (offset: number) => number;
} {
  const slots = busySlots(traffic, start, end);
  const first = slots.next().value;
  if (!first) {
    throw new SynodeError(
      `traffic gives no weight to any time from ${show(new Date(start))} to ` +
        `${show(new Date(end))}. Widen the dates, or raise a weight.`,
    );
  }
  let slot = first;
  let passed = 0;
  return {
    length() {
      let total = 0;
      for (const each of busySlots(traffic, start, end)) total += lengthOf(each);
      return total;
    },
    timeAt(offset) {
      while (offset >= passed + lengthOf(slot)) {
        const next = slots.next().value;
        if (!next) break;
        passed += lengthOf(slot);
        slot = next;
      }
      return Math.min(slot.to - 1, slot.from + Math.floor((offset - passed) / slot.weight));
    },
  };
}
