import { IDLE } from '../delivery/source.ts';
import { nextTurn } from '../utils/real-time.ts';

const PULLS_PER_LOOK = 64;
const MILLISECONDS_PER_BREATH = 25;
/** Fake timers can stop the clock, so work is counted too. */
const PULLS_PER_BREATH = 131_072;

/** Lets timers and I/O run now and then, which a run that never has to wait would starve. */
export class Breather {
  private pulls = 0;
  private untilLook = PULLS_PER_LOOK;
  private lastBreath = performance.now();

  /** Counts one pull. Gives a promise when it is time to let go of the event loop. */
  breathe(): Promise<typeof IDLE> | undefined {
    return --this.untilLook > 0 ? undefined : this.look();
  }

  /** Gives `value` after a wait that frees the event loop, and counts that wait as a breath. */
  async after<T>(wait: Promise<void>, value: T): Promise<T> {
    await wait;
    this.pulls = 0;
    this.untilLook = PULLS_PER_LOOK;
    this.lastBreath = performance.now();
    return value;
  }

  private look(): Promise<typeof IDLE> | undefined {
    this.untilLook = PULLS_PER_LOOK;
    this.pulls += PULLS_PER_LOOK;
    const fresh = performance.now() - this.lastBreath < MILLISECONDS_PER_BREATH;
    return fresh && this.pulls < PULLS_PER_BREATH ? undefined : this.after(nextTurn(), IDLE);
  }
}
