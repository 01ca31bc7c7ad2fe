import { realTime } from '@synode/core/internal/utils';

/** The real milliseconds that an attempt gets once a fake clock has run ahead of the network. */
const REAL_LIMIT = 1000;
/** Long enough for `runAllTimersAsync()` to find no timer left, and return. */
const REAL_RETRY_WAIT = 20;

/**
 * An adapter's time-outs and retry delays. They use the global timers, so a test can step through
 * them with a fake clock.
 *
 * `runAllTimersAsync()` does not wait for I/O: it fires the time-out of a request that has only just
 * left, and returns before any retry is scheduled. So once a fake clock has passed a time-out, it is
 * no longer followed. Each attempt then gets some real time, and retries hardly wait.
 */
export class Timers {
  readonly #timeout: number;
  /** The `setTimeout` of the fake clock that ran ahead. Any other clock is followed again. */
  #ranAhead: unknown;

  constructor(timeout: number) {
    this.#timeout = timeout;
  }

  /** Waits for work that has no time-out, and notices if a fake clock runs ahead meanwhile. */
  async watch<T>(work: Promise<T>): Promise<T> {
    const cancel = this.startTimeout(() => undefined);
    try {
      return await work;
    } finally {
      cancel();
    }
  }

  /** Calls `expire`, with the advice for a message, when an attempt's time is up. Returns a cancel. */
  startTimeout(expire: (reason: string) => void): () => void {
    const timeout = this.#timeout;
    const started = realTime.now();
    // Kept, since the test may swap the timers before this one is cleared.
    const { setTimeout, clearTimeout } = globalThis;
    let timer: ReturnType<typeof setTimeout> | undefined;
    let realTimer: ReturnType<typeof realTime.setTimeout> | undefined;

    const useRealTime = (): void => {
      this.#ranAhead = setTimeout;
      const limit = Math.min(timeout, REAL_LIMIT);
      const reason =
        `No response came within ${timeout} ms of fake time and ${limit} ms of real time. ` +
        'If the server needs longer, use real timers.';
      realTimer = realTime.setTimeout(
        () => {
          expire(reason);
        },
        Math.max(0, started + limit - realTime.now()),
      );
    };

    if (this.#ranAhead === setTimeout) useRealTime();
    else {
      timer = setTimeout(() => {
        // A real timer can be a millisecond or two early.
        if (realTime.now() - started < timeout / 2 - 2) useRealTime();
        else expire(`No response came within ${timeout} ms. Raise timeout or lower batchSize.`);
      }, timeout);
    }
    return () => {
      clearTimeout(timer);
      if (realTimer !== undefined) realTime.clearTimeout(realTimer);
    };
  }

  async beforeRetry(milliseconds: number): Promise<void> {
    if (this.#ranAhead === setTimeout) return realTime.sleep(REAL_RETRY_WAIT);
    await new Promise((resolve) => setTimeout(resolve, milliseconds));
  }
}
