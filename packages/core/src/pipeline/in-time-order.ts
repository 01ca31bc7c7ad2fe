import type { Event } from '../event.ts';
import type { Plan } from '../runs/plan.ts';
import type { Simulator } from '../simulation/simulator.ts';
import type { Arrivals } from './arrivals.ts';
import { DONE, IDLE, type Source } from './source.ts';
import { TimeQueue, type Timed } from './time-queue.ts';

/** An active user, and the time of their next event. */
interface Cursor extends Timed {
  readonly events: readonly Event[];
  position: number;
}

/** The events of up to `concurrency` users at a time, merged by timestamp. */
export function inTimeOrder(arrivals: Arrivals, simulator: Simulator, plan: Plan): Source {
  const { concurrency, end } = plan;
  const active = new TimeQueue<Cursor>();
  let waiting = arrivals();
  let clock = -Infinity;
  let warned = false;

  function admit(index: number, time: number): void {
    if (time > end && !warned) {
      warned = true;
      console.warn(
        `Synode: user ${index} and those after start later than endDate, because all ` +
          `${concurrency} slots were busy. Raise concurrency, or widen the dates.`,
      );
    }
    const events = simulator.simulate(index, time);
    if (events.length > 0) active.add({ time, order: index, events, position: 0 });
  }

  return () => {
    const cursor = active.first;
    if (waiting && active.size < concurrency) {
      // A user who had to wait starts when the slot frees, never in the past.
      const start = Math.max(waiting.time, clock);
      if (!cursor || start <= cursor.time) {
        admit(waiting.index, start);
        waiting = arrivals();
        return IDLE;
      }
    }
    if (!cursor) return DONE;

    const event = cursor.events[cursor.position++];
    const next = cursor.events[cursor.position];
    clock = cursor.time;
    if (next) active.postponeFirst(next.timestamp.getTime());
    else active.removeFirst();
    return event ?? IDLE;
  };
}
