import { type Event, personOf } from '../events/event.ts';
import { drawSpan } from '../random/distributions.ts';
import { keyOf } from '../random/key.ts';
import { keyOfUuid } from '../random/uuid.ts';
import { Xoshiro } from '../random/xoshiro.ts';
import { copyDeep } from '../utils/copy-deep.ts';
import { corrupt } from './corrupt.ts';
import type { CompiledFaults, Fault } from './fault-options.ts';
import { DONE, IDLE, isPending, type Pulled, type Source } from './source.ts';
import { type Timed, TimeQueue } from './time-queue.ts';

/** An event on its way out. `time` is when it is due. */
interface Delivery extends Timed {
  readonly event: Event;
  readonly faults: readonly Fault[];
}

const FAULT = keyOf('fault');

/**
 * Injects delivery faults. An event's id alone decides its faults, so they are the same under any
 * `only` and `shard`, and one rate never changes which events another kind affects.
 */
export class FaultInjector {
  /** When the last event that it returned was due, in event time. */
  deliveredAt = 0;
  readonly #source: Source;
  readonly #rates: CompiledFaults;
  readonly #onFault: (fault: Fault) => void;
  readonly #byUser: boolean;
  readonly #generator = new Xoshiro();
  readonly #queue = new TimeQueue<Delivery>();
  #order = 0;
  #person = '';
  /** What the source returned, held until all that is due before it has gone out. */
  #next: Pulled = IDLE;
  #dueUpTo = -Infinity;

  constructor(
    source: Source,
    rates: CompiledFaults,
    options: { byUser: boolean; onFault: (fault: Fault) => void },
  ) {
    this.#source = source;
    this.#rates = rates;
    this.#onFault = options.onFault;
    this.#byUser = options.byUser;
  }

  readonly pull: Source = () => {
    const due = this.#queue.first;
    if (due && due.time <= this.#dueUpTo) {
      this.#queue.removeFirst();
      this.deliveredAt = due.time;
      due.faults.forEach((fault) => {
        this.#onFault(fault);
      });
      return due.event;
    }
    if (this.#next === DONE) return DONE;
    if (this.#next !== IDLE) {
      this.#schedule(this.#next);
      this.#next = IDLE;
      return IDLE;
    }
    const pulled = this.#source();
    return isPending(pulled) ? pulled.then(this.#hold) : this.#hold(pulled);
  };

  readonly #hold = (pulled: Pulled): Pulled => {
    this.#next = pulled;
    // User by user, time starts again with each user, so the last one's late events go out first.
    if (pulled === DONE || (pulled !== IDLE && this.#byUser && personOf(pulled) !== this.#person)) {
      this.#dueUpTo = Infinity;
    }
    return IDLE;
  };

  #schedule(event: Event): void {
    const rates = this.#rates;
    const key = keyOfUuid(event.id);
    const keyed = (use: number): Xoshiro => this.#generator.derive(key, FAULT, use);
    const random = keyed(0);
    const isTarget = rates.events?.has(event.name) ?? true;
    const [drop, corrupted, late, duplicate] = [
      rates.drop,
      rates.corrupt,
      rates.late,
      rates.duplicate,
    ].map((rate) => isTarget && random.fraction() < rate);
    this.#person = personOf(event);
    this.#dueUpTo = event.timestamp.getTime();
    if (drop) {
      this.#onFault({ kind: 'drop', event });
      return;
    }

    const time = this.#dueUpTo + (late ? drawSpan(rates.lateBy, keyed(1)) : 0);
    const sent = corrupted ? corrupt(event, keyed(2)) : event;
    const faults: Fault[] = [];
    if (corrupted) faults.push({ kind: 'corrupt', event });
    if (late) faults.push({ kind: 'late', event });
    this.#queue.add({ time, order: this.#order++, event: sent, faults });
    if (duplicate) {
      const again: Fault[] = [{ kind: 'duplicate', event }];
      const later = time + drawSpan(rates.duplicateAfter, keyed(3));
      this.#queue.add({ time: later, order: this.#order++, event: copyDeep(sent), faults: again });
    }
  }
}
