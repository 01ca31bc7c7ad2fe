import { isNode } from './is-node.ts';
import { LONGEST_TIMER } from './time.ts';

type Timers = Pick<typeof globalThis, 'setTimeout' | 'clearTimeout'>;

/** The clock of @sinonjs/fake-timers, which Vitest and Jest put on each function that they fake. */
interface FakeClock {
  tickAsync(ms: number): Promise<unknown>;
  _setTimeout?: Timers['setTimeout'];
  _clearTimeout?: Timers['clearTimeout'];
}

const clockOf = (timer: object): FakeClock | undefined => (timer as { clock?: FakeClock }).clock;

// Jest fakes the globals before any module loads, so Node's own timers are used. Vitest fakes those
// too, and may have done so already; its clock then holds the originals.
const timers: Timers = isNode ? process.getBuiltinModule('node:timers') : globalThis;
const start = clockOf(timers.setTimeout)?._setTimeout ?? timers.setTimeout;
const cancel = clockOf(timers.clearTimeout)?._clearTimeout ?? timers.clearTimeout;

type Timer = ReturnType<Timers['setTimeout']>;

/** Timers and a clock that a test's fake timers do not affect. */
export const realTime = {
  /** Milliseconds since an arbitrary moment. */
  now: isNode ? (): number => process.uptime() * 1000 : performance.now.bind(performance),
  setTimeout: (callback: () => void, ms: number): Timer =>
    start(callback, Math.min(Math.max(ms, 0), LONGEST_TIMER)),
  clearTimeout: (timer: Timer | undefined): void => {
    cancel(timer);
  },
  sleep: (ms: number): Promise<void> => new Promise((resolve) => realTime.setTimeout(resolve, ms)),
};

/**
 * The test's fake clock, if timers are faked now. Jest's legacy fake timers have no clock that a
 * library can advance.
 */
export function fakeClock(): Pick<FakeClock, 'tickAsync'> | 'legacy' | undefined {
  return clockOf(setTimeout) ?? ('_isMockFunction' in setTimeout ? legacyOrSpy() : undefined);
}

/** A spy on the real `setTimeout` is a mock function too, but leaves the other timers alone. */
function legacyOrSpy(): 'legacy' | undefined {
  const all = [setInterval, clearInterval, clearTimeout];
  return all.every((timer) => '_isMockFunction' in timer) ? 'legacy' : undefined;
}
