import { IDLE } from '../delivery/source.ts';
import { nextTurn } from '../utils/next-turn.ts';

const PULLS_PER_CLOCK_READ = 64;
const MILLISECONDS_PER_YIELD = 25;
/** Fake timers can stop the clock, so work is counted too. */
const PULLS_PER_YIELD = 131_072;

/** Yields to the event loop now and then. A run that never waits would otherwise block timers and I/O. */
export class EventLoopYielder {
  private pulls = 0;
  private untilClockRead = PULLS_PER_CLOCK_READ;
  private lastYield = performance.now();

  /** Counts one pull. Returns a promise when it is time to yield. */
  yieldIfDue(): Promise<typeof IDLE> | undefined {
    return --this.untilClockRead > 0 ? undefined : this.readClock();
  }

  /** Resolves to `value` after a wait that frees the event loop, and counts that wait as a yield. */
  async after<T>(wait: Promise<void>, value: T): Promise<T> {
    await wait;
    this.pulls = 0;
    this.untilClockRead = PULLS_PER_CLOCK_READ;
    this.lastYield = performance.now();
    return value;
  }

  private readClock(): Promise<typeof IDLE> | undefined {
    this.untilClockRead = PULLS_PER_CLOCK_READ;
    this.pulls += PULLS_PER_CLOCK_READ;
    const isRecent = performance.now() - this.lastYield < MILLISECONDS_PER_YIELD;
    return isRecent && this.pulls < PULLS_PER_YIELD ? undefined : this.after(nextTurn(), IDLE);
  }
}
