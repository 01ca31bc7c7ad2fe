import type { Event } from '../events/event.ts';
import { SynodeError } from '../synode-error.ts';
import { formatCount } from '../utils/format.ts';
import { freeHeap } from '../utils/free-heap.ts';

/** With fewer users than this, a full heap is more likely to be garbage from earlier work. */
const FIRST_HEAP_CHECK = 4096;
const USERS_PER_HEAP_CHECK = 256;

/**
 * The sessions of a stream that have had their first event and not their last. A returning user
 * opens one even when no slot is free, since a delay would change their events.
 */
export class OpenSessions {
  readonly #ids = new Set<string>();
  #nextCheck = FIRST_HEAP_CHECK;

  get size(): number {
    return this.#ids.size;
  }

  /** Notes a user who starts at `start`. `held` is how many users the stream now has in memory. */
  addUser(first: Event, start: number, held: number): void {
    if (+first.timestamp === start) this.#ids.add(first.sessionId);
    // Users between sessions hold no slot, so `concurrency` does not bound their number.
    // The heap's use includes garbage, so it is read only while that number grows.
    if (held < this.#nextCheck) return;
    this.#nextCheck += USERS_PER_HEAP_CHECK;
    if (freeHeap() < 0) {
      throw new SynodeError(
        `stream has nearly filled Node's heap with ${formatCount(held)} users who have events ` +
          "to come. Lower concurrency, pass until, or use slots: 'users'.",
      );
    }
  }

  /** Notes an event that goes out, given the same user's next. */
  update({ sessionId }: Event, next: Event | undefined): void {
    if (next?.sessionId === sessionId) this.#ids.add(sessionId);
    else this.#ids.delete(sessionId);
  }
}
