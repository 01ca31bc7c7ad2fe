import type { Event } from '../events/event.ts';
import { SynodeError } from '../synode-error.ts';
import { formatCount } from '../utils/format.ts';
import { freeHeap } from '../utils/free-heap.ts';

const USERS_PER_HEAP_CHECK = 256;

/**
 * The sessions of a stream that have had their first event and not their last. A returning user
 * opens one even when no slot is free, since a delay would change their events.
 */
export class OpenSessions {
  readonly #ids = new Set<string>();
  #users = 0;

  get size(): number {
    return this.#ids.size;
  }

  /** Notes a user who starts at `start`. `held` is how many users the stream now has in memory. */
  addUser(first: Event, start: number, held: number): void {
    if (+first.timestamp === start) this.#ids.add(first.sessionId);
    // Users between sessions hold no slot, so `concurrency` does not bound their number.
    if (++this.#users % USERS_PER_HEAP_CHECK === 0 && freeHeap() < 0) {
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
