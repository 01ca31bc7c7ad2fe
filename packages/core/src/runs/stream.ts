import type { EventOf, Journeys, TraitsOf } from '../definitions/journey.ts';
import { DONE, IDLE, isPending, type Pulled } from '../delivery/source.ts';
import type { Event } from '../events/event.ts';
import type { Seed } from '../random/seed.ts';
import type { StreamOptions } from './options.ts';
import { Run } from './run.ts';

/** Events in order of time. It can be read once. */
export interface EventStream<E extends Event = Event> extends AsyncIterableIterator<E> {
  /** The seed that was given or drawn. */
  readonly seed: Seed;
  /** Ends the stream at once, also in the middle of a wait. `break` calls it. */
  return(): Promise<IteratorResult<E, undefined>>;
}

/**
 * Yields the events of concurrent users, merged by timestamp. Wrong options throw at once.
 *
 * @example
 * ```ts
 * import { stream } from '@synode/core';
 * import { shop } from '@synode/fixtures';
 *
 * for await (const event of stream(shop.journeys, { users: 10, concurrency: 3, seed: 1 })) {
 *   console.log(event.timestamp, event.name);
 * }
 * ```
 */
export function stream<J extends Journeys>(
  journeys: J,
  options?: StreamOptions<EventOf<J>, TraitsOf<J>>,
): EventStream<EventOf<J>>;
export function stream(journeys: Journeys, options: StreamOptions = {}): EventStream {
  return new RunIterator(new Run('stream', journeys, options));
}

type Result = IteratorResult<Event, undefined>;

/** Not an async generator: that could not be stopped during a wait, and is several times slower. */
class RunIterator implements EventStream {
  readonly seed: Seed;
  readonly #run: Run;
  /** Set while a read has to wait. Later reads queue behind it. */
  #waiting: Promise<Result> | undefined;

  constructor(run: Run) {
    this.#run = run;
    this.seed = run.plan.seed;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<Result> {
    if (this.#waiting) return this.#after(this.#waiting);
    try {
      let pulled;
      do pulled = this.#run.pull();
      while (pulled === IDLE);
      if (isPending(pulled)) return (this.#waiting = this.#waitFor(pulled));
      if (typeof pulled === 'number') return Promise.resolve(this.#resultOf(pulled));
      // Made in place, so that V8 knows that the result has no `then` to look for.
      return Promise.resolve({ done: false, value: pulled });
    } catch (error) {
      this.#run.finish('failed');
      return Promise.reject(error as Error);
    }
  }

  return(): Promise<Result> {
    return new Promise((resolve) => {
      resolve(this.#resultOf(DONE));
    });
  }

  async #after(earlier: Promise<Result>): Promise<Result> {
    await earlier.catch(() => undefined);
    return this.next();
  }

  async #waitFor(first: Promise<Pulled>): Promise<Result> {
    try {
      let pulled = await first;
      while (pulled === IDLE) pulled = await this.#run.pull();
      return this.#resultOf(pulled);
    } catch (error) {
      this.#run.finish('failed');
      throw error;
    } finally {
      this.#waiting = undefined;
    }
  }

  #resultOf(pulled: Event | typeof DONE): Result {
    if (pulled !== DONE) return { done: false, value: pulled };
    this.#run.finish('ended');
    return { done: true, value: undefined };
  }
}
