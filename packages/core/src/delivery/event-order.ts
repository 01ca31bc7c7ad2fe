import { warn } from '../diagnostics/warn.ts';
import type { Event } from '../events/event.ts';
import type { Arrivals, Schedule } from '../simulation/arrivals.ts';
import type { Simulator } from '../simulation/simulator.ts';
import type { WaitCause } from './long-wait.ts';
import { OpenSessions } from './open-sessions.ts';
import { DONE, IDLE, type Source } from './source.ts';
import { type Timed, TimeQueue } from './time-queue.ts';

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

/** An event that is yet to come, and the same user's next. `order` is the user's index. */
interface QueuedEvent extends Timed {
  readonly event: Event;
  readonly next: QueuedEvent | undefined;
}

/** Times are read here, while the events are still in the processor's cache. */
function chain(events: readonly Event[], order: number): QueuedEvent | undefined {
  return events.reduceRight<QueuedEvent | undefined>(
    (next, event) => ({ time: event.timestamp.getTime(), order, event, next }),
    undefined,
  );
}

interface Merged {
  readonly pull: Source;
  readonly causeOfWait: (time: number) => WaitCause;
  /** How much event time so far a real-time stream need not wait for. */
  readonly idleTime: () => number;
}

/** The events of up to `concurrency` users or sessions at a time, merged by timestamp. */
export function inTimeOrder(arrivals: Arrivals, simulator: Simulator, schedule: Schedule): Merged {
  const { concurrency, end, until } = schedule;
  const active = new TimeQueue<QueuedEvent>();
  const sessions = schedule.slots === 'sessions' ? new OpenSessions() : undefined;
  const slotsInUse = sessions ?? active;
  let waiting = arrivals();
  let clock = -Infinity;
  let lastStart = -Infinity;
  let idleTime = 0;
  let warned = false;

  function startUser(index: number, time: number): void {
    if (time > end && !warned) {
      warned = true;
      warn(
        `user ${index} and those after start later than endDate, because all ` +
          `${concurrency} slots were busy. Raise concurrency, or widen the dates.`,
      );
    }
    const events = simulator.simulate(index, time);
    // It never goes out, but the user must keep the slot that they would hold without `until`.
    const { firstDropped } = simulator;
    const first = chain(firstDropped ? [...events, firstDropped] : events, index);
    if (!first) return;
    active.add(first);
    sessions?.addUser(first.event, time, active.size);
    lastStart = time;
  }

  /** Why the event at `time`, which has just been pulled, comes no sooner. */
  function causeOfWait(time: number): WaitCause {
    if (lastStart === time) return 'arrival';
    return waiting && waiting.time < time ? 'slots' : 'journey';
  }

  const pull: Source = () => {
    const due = active.first;
    if (waiting && slotsInUse.size < concurrency) {
      // A user who had to wait starts when the slot frees, never in the past.
      const start = Math.max(waiting.time, clock);
      if (!due || start <= due.time) {
        startUser(waiting.index, start);
        waiting = arrivals();
        return IDLE;
      }
    }
    if (!due || due.time > until) return DONE;

    // No session is open, and no user is left to open one: the next may be days away.
    if (sessions?.size === 0 && !waiting && clock > -Infinity) idleTime += due.time - clock;
    clock = due.time;
    sessions?.update(due.event, due.next?.event);
    if (due.next) active.replaceFirst(due.next);
    else active.removeFirst();
    return due.event;
  };
  return { pull, causeOfWait, idleTime: () => idleTime };
}
