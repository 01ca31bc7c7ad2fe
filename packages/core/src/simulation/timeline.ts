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
      'Lower repeat or sessions, or make a state machine end sooner, and run more users.',
  );

const tooIdle = (advice: string): Error =>
  new SynodeError(
    `The journey looped ${formatCount(LIMITS.idleSteps)} times without an event, which is the ` +
      `limit. ${advice}`,
  );

/** Past `until`, a loop with no event is followed this far, in search of the first event to drop. */
const IDLE_STEPS_PAST_UNTIL = 100;

/** What ends a user who has not finished. */
export interface Cutoff {
  /** The last moment that an event may have. */
  readonly until: number;
  /** For a search, which has no `until` to end a state machine with no way out. */
  readonly maxTransitions?: number;
}

/** The running user's events so far, and their clock. */
export class Timeline {
  events: Event[] = [];
  /** When the next event would happen. */
  now = 0;
  /** What groups, branches and session gaps have asked the next event to wait, if any has. */
  pendingWait: number | undefined;
  /** Counts what cannot be undone: events, and the waits of transitions. */
  moves = 0;
  /** Whether the user has reached the cutoff. */
  hasEnded = false;
  /** The event at which `until` ended the user, with no id or payload. */
  firstDropped: Event | undefined;
  private readonly until: number;
  private readonly maxTransitions: number;
  private lastTime = 0;
  private idleSteps = 0;
  private transitions = 0;

  constructor({ until, maxTransitions = Infinity }: Cutoff) {
    this.until = until;
    this.maxTransitions = maxTransitions;
  }

  begin(start: number): void {
    this.events = [];
    this.now = this.lastTime = start;
    this.pendingWait = this.firstDropped = undefined;
    this.hasEnded = false;
    this.moves = this.idleSteps = this.transitions = 0;
  }

  wait(milliseconds: number): void {
    this.pendingWait = (this.pendingWait ?? 0) + milliseconds;
    // A user's first event has no wait.
    if (this.moves > 0) this.now += milliseconds;
  }

  get isPastUntil(): boolean {
    return this.now > this.until;
  }

  endAt(dropped: Event): void {
    this.firstDropped = dropped;
    this.hasEnded = true;
  }

  add(event: Event): void {
    if (this.now > END_OF_TIME) throw tooLate();
    if (this.events.push(event) > LIMITS.eventsPerUser) throw tooMany();
    this.moves++;
    this.lastTime = this.now;
    this.pendingWait = undefined;
    this.idleSteps = 0;
  }

  /** Takes a transition, whose wait passes whatever follows. Returns whether the user goes on. */
  transition(wait: number | undefined): boolean {
    if (++this.idleSteps > LIMITS.idleSteps) {
      throw tooIdle('Give the loop an event or a way out, or a timeSpan that reaches until.');
    }
    if (wait !== undefined) {
      this.moves++;
      this.lastTime = this.now += wait;
      this.pendingWait = 0;
    }
    this.hasEnded =
      ++this.transitions >= this.maxTransitions ||
      (this.lastTime > this.until && this.idleSteps > IDLE_STEPS_PAST_UNTIL);
    return !this.hasEnded;
  }

  /** Undoes a part of the journey that made no move: it takes no time, and must not loop forever. */
  rewind(pendingWait: number | undefined): void {
    this.now = this.lastTime;
    this.pendingWait = undefined;
    if (pendingWait !== undefined) this.wait(pendingWait);
    if (++this.idleSteps > LIMITS.idleSteps) {
      throw tooIdle('Lower repeat or sessions, or raise the chance of a step.');
    }
  }
}
