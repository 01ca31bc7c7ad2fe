import type { Event } from '../event.ts';
import type { Simulator } from '../simulation/simulator.ts';
import type { Arrivals } from './arrivals.ts';
import { DONE, IDLE, type Source } from './source.ts';

/** All of one user's events, then all of the next's. */
export function inUserOrder(arrivals: Arrivals, simulator: Simulator): Source {
  let events: readonly Event[] = [];
  let position = 0;
  return () => {
    if (position >= events.length) {
      const arrival = arrivals();
      if (!arrival) return DONE;
      events = simulator.simulate(arrival.index, arrival.time);
      position = 0;
    }
    return events[position++] ?? IDLE;
  };
}
