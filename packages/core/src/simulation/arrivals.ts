import { Key, keyOf } from '../random/key.ts';
import { rootKey, type Seed } from '../random/seed.ts';
import { type Traffic, trafficCurve } from './traffic.ts';

/** Which users a run has, and when they may start. */
export interface Schedule {
  readonly seed: Seed;
  readonly users: number;
  /** Sorted, and already limited to the shard. */
  readonly only: readonly number[] | undefined;
  readonly shard: { readonly index: number; readonly total: number };
  readonly start: number;
  /** Infinity for a stream with no `endDate`. */
  readonly end: number;
  /** Nobody who would arrive after this is run. */
  readonly until: number;
  readonly traffic: Traffic | undefined;
  readonly concurrency: number;
  /** What `concurrency` counts. */
  readonly slots: 'users' | 'sessions';
  readonly spawnRate: number;
}

/** A user, and the earliest time at which they start. */
export interface Arrival {
  readonly index: number;
  readonly time: number;
}

/** Returns the run's users in order of index and time, and then `undefined`. */
export type Arrivals = () => Arrival | undefined;

const ARRIVAL = keyOf('arrival');

export function arrivalsOf(schedule: Schedule): Arrivals {
  const { users, only, shard } = schedule;
  const end = Math.min(schedule.end, schedule.until);
  const timeOf = arrivalTimes(schedule);
  let taken = 0;
  return () => {
    const index = only ? only[taken++] : shard.index - 1 + shard.total * taken++;
    if (index === undefined || index >= users) return undefined;
    const time = timeOf(index);
    return time > end ? undefined : { index, time };
  };
}

/** When each user arrives. Indexes must not fall from one call to the next. */
export function arrivalTimes({
  seed,
  users,
  start,
  end,
  spawnRate,
  traffic,
}: Schedule): (index: number) => number {
  const curve = traffic && trafficCurve(traffic, start, users === Infinity ? Infinity : end);
  const timeAt = curve ? curve.timeAt : (offset: number) => start + Math.floor(offset);
  if (users === Infinity) return (index) => timeAt((index * 1000) / spawnRate);
  if (end === Infinity) return () => start;

  // Each user has an equal slice of the span and starts somewhere in it. So times rise with the
  // index, and any one is known without drawing the others.
  const root = rootKey(seed);
  const key = new Key();
  const length = curve ? curve.length() : end - start;
  return (index) => {
    const share = (key.derive(root, ARRIVAL, index).d >>> 0) / 0x1_0000_0000;
    return timeAt(((index + share) / users) * length);
  };
}
