import { Key, keyOf } from '../random/key.ts';
import { rootKey } from '../random/seed.ts';
import type { Plan } from '../runs/plan.ts';
import { trafficCurve } from './traffic.ts';

/** A user who wants to start. */
export interface Arrival {
  readonly index: number;
  readonly time: number;
}

/** Gives the run's users in order of index and time, and then `undefined`. */
export type Arrivals = () => Arrival | undefined;

const ARRIVAL = keyOf('arrival');

export function arrivalsOf(plan: Plan): Arrivals {
  const { users, only, shard, end } = plan;
  const timeOf = arrivalTimes(plan);
  let taken = 0;
  return () => {
    const index = only ? only[taken++] : shard.index - 1 + shard.total * taken++;
    if (index === undefined || index >= users) return undefined;
    const time = timeOf(index);
    return time > end ? undefined : { index, time };
  };
}

function arrivalTimes({
  seed,
  users,
  start,
  end,
  spawnRate,
  traffic,
}: Plan): (index: number) => number {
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
