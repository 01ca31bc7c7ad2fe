const WINDOW_MS = 100;
const DIRECT_WRITES_PER_WINDOW = 100;

/**
 * Tells a buffering adapter when to write. At a low rate each event is written at once, and at a
 * high rate they are written in chunks. It reads the clock because no timer fires inside a
 * synchronous loop.
 */
export class FlushPolicy {
  readonly #flush: () => void;
  readonly #defer: (task: () => void) => void;
  #windowStart = 0;
  #directWrites = 0;
  #deferred = false;

  /** `flush` is run through `defer`, for the events that are left when a burst ends. */
  constructor(flush: () => void, defer: (task: () => void) => void) {
    this.#flush = flush;
    this.#defer = defer;
  }

  /** Call once for each buffered event. Says whether to write the buffer now. */
  due(): boolean {
    const now = Date.now();
    if (Math.abs(now - this.#windowStart) >= WINDOW_MS) {
      this.#windowStart = now;
      this.#directWrites = 0;
    }
    if (this.#directWrites++ < DIRECT_WRITES_PER_WINDOW) return true;
    if (!this.#deferred) {
      this.#deferred = true;
      this.#defer(() => {
        this.#deferred = false;
        this.#flush();
      });
    }
    return false;
  }
}
