import { checkOptions, checkValue } from '../diagnostics/check-options.ts';
import { rules } from '../diagnostics/rules.ts';
import { LONGEST_TIMER } from '../utils/time.ts';

/** When a stream's events come out. It never changes what they are. */
export type PacingOptions =
  /** As fast as they are read. */
  | { readonly mode: 'none' }
  /** As far apart as their timestamps, divided by `speed`, which is 1 unless given. */
  | { readonly mode: 'realtime'; readonly speed?: number }
  /** `delayMs` apart. */
  | { readonly mode: 'fixed'; readonly delayMs: number }
  /** At this rate in real time, if the reader keeps up. */
  | { readonly mode: 'rate'; readonly eventsPerSecond: number };

const SHAPES = {
  none: {},
  realtime: { speed: rules.positive },
  fixed: { delayMs: rules.required(rules.number(0)) },
  rate: { eventsPerSecond: rules.required(rules.positive) },
};

/** A real timer can fire this many milliseconds early. */
const TIMER_JITTER = 2;

/**
 * The pacer for these options, unless they ask for none. `onWait` is called before each real-time
 * wait.
 */
export function createPacer(
  owner: string,
  pacing: PacingOptions,
  onWait: (milliseconds: number) => void,
): Pacer | undefined {
  checkValue(`${owner}: mode`, pacing.mode, rules.oneOf(...Object.keys(SHAPES)));
  checkOptions(owner, pacing, { mode: rules.anything, ...SHAPES[pacing.mode] });
  if (pacing.mode === 'none') return undefined;
  if (pacing.mode === 'fixed') return new Pacer((_, count) => count * pacing.delayMs);
  if (pacing.mode === 'rate')
    return new Pacer((_, count) => (count * 1000) / pacing.eventsPerSecond);
  return new Pacer((elapsed) => elapsed / (pacing.speed ?? 1), onWait);
}

/** Holds each event until a deadline that counts from the first, so that delays never add up. */
export class Pacer {
  readonly #offsetOf: (elapsed: number, count: number) => number;
  readonly #onWait: ((milliseconds: number) => void) | undefined;
  #first: { eventTime: number; wallTime: number } | undefined;
  #count = 0;
  #lastDeadline = -Infinity;
  /** How far the timers have run ahead of the clock, as they do where only they are faked. */
  #skew = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #cancelled = false;

  constructor(
    offsetOf: (elapsed: number, count: number) => number,
    onWait?: (milliseconds: number) => void,
  ) {
    this.#offsetOf = offsetOf;
    this.#onWait = onWait;
  }

  /** A promise for the moment when the next event is due, unless it already is. */
  until(eventTime: number): Promise<void> | undefined {
    const shortfall = this.#lastDeadline - (performance.now() + this.#skew);
    if (shortfall > TIMER_JITTER) this.#skew += shortfall;
    const now = performance.now() + this.#skew;
    const first = (this.#first ??= { eventTime, wallTime: now });
    const deadline = first.wallTime + this.#offsetOf(eventTime - first.eventTime, this.#count++);
    if (deadline <= now || this.#cancelled) return undefined;
    this.#lastDeadline = deadline;
    this.#onWait?.(deadline - now);
    return new Promise((resolve) => {
      this.#sleep(deadline - now, resolve);
    });
  }

  /** Clears the timer. A pending `until` then never settles. */
  cancel(): void {
    this.#cancelled = true;
    clearTimeout(this.#timer);
  }

  #sleep(milliseconds: number, wake: () => void): void {
    const rest = milliseconds - LONGEST_TIMER;
    const sleepAgain = (): void => {
      this.#sleep(rest, wake);
    };
    this.#timer =
      rest > 0 ? setTimeout(sleepAgain, LONGEST_TIMER) : setTimeout(wake, Math.ceil(milliseconds));
  }
}
