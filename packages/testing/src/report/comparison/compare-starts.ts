import type { Comparison, Histogram, Sides } from '../comparison-data.ts';
import { clock, HOUR } from '../page/format.ts';
import { timeRange } from '../page/time-buckets.ts';
import type { User } from '../page/unpack.ts';
import { mapSides } from './sides.ts';

const WEEKDAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];

/** The hour and the weekday of each user's earliest timestamp, in UTC. */
export function compareStarts(
  users: Sides<User[]>,
): Pick<Comparison, 'startHours' | 'startWeekdays'> {
  const starts = mapSides(users, (side) =>
    side.flatMap(({ events }) => timeRange(events)?.[0] ?? []).map((time) => new Date(time)),
  );

  function count(labels: readonly string[], indexOf: (start: Date) => number): Histogram {
    const indexes = mapSides(starts, (side) => side.map(indexOf));
    return {
      totals: mapSides(starts, ({ length }) => length),
      rows: labels.map((label, index) => ({
        label,
        tick: label,
        counts: mapSides(indexes, (side) => side.filter((it) => it === index).length),
      })),
    };
  }

  const hours = Array.from({ length: 24 }, (_, hour) => clock(hour * HOUR, HOUR));
  return {
    startHours: count(hours, (start) => start.getUTCHours()),
    startWeekdays: count(WEEKDAYS, (start) => (start.getUTCDay() + 6) % 7),
  };
}
