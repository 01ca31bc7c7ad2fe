import { LIMITS } from '../diagnostics/limits.ts';
import type { Event } from '../events/event.ts';
import { SynodeError } from '../synode-error.ts';
import { formatCount } from '../utils/format.ts';
import { END_OF_TIME } from '../utils/time.ts';

// Out of line, so that `add` is short enough for V8 to inline.
const tooLate = (): Error =>
  new SynodeError('The waits add up past the last valid Date. Lower timeSpan.');

const tooMany = (): Error =>
  new SynodeError(
    `The user exceeded the limit of ${formatCount(LIMITS.eventsPerUser)} events. ` +
      'Lower repeat or sessions, and run more users.',
  );

/** The running user's events so far, and their clock. */
export class Timeline {
  events: Event[] = [];
  /** When the next event would happen. */
  now = 0;
  /** What groups, branches and session gaps have asked the next event to wait, if any has. */
  pendingWait: number | undefined;
  private lastTime = 0;
  private idleSteps = 0;

  begin(start: number): void {
    this.events = [];
    this.now = this.lastTime = start;
    this.pendingWait = undefined;
    this.idleSteps = 0;
  }

  wait(milliseconds: number): void {
    this.pendingWait = (this.pendingWait ?? 0) + milliseconds;
    // A user's first event has no wait.
    if (this.events.length > 0) this.now += milliseconds;
  }

  add(event: Event): void {
    if (this.now > END_OF_TIME) throw tooLate();
    if (this.events.push(event) > LIMITS.eventsPerUser) throw tooMany();
    this.lastTime = this.now;
    this.pendingWait = undefined;
    this.idleSteps = 0;
  }

  /** Undoes a part of the journey that made no event: it takes no time, and must not loop forever. */
  rewind(pendingWait: number | undefined): void {
    this.now = this.lastTime;
    this.pendingWait = undefined;
    if (pendingWait !== undefined) this.wait(pendingWait);
    if (++this.idleSteps > LIMITS.idleSteps) {
      throw new SynodeError(
        `The journey looped ${formatCount(LIMITS.idleSteps)} times without an event, which is the ` +
          'limit. Lower repeat or sessions, or raise the chance of a step.',
      );
    }
  }
}
