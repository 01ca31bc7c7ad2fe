import { unfaked } from '../private-hooks.ts';
import { isNode } from './is-node.ts';
import { LONGEST_TIMER } from './time.ts';

type Timers = Pick<typeof globalThis, 'setTimeout' | 'clearTimeout'>;

// Jest fakes the globals before any module loads, so Node's own timers are used. Vitest fakes those
// too, and may have done so already; its clock then holds the originals.
const timers: Timers = isNode ? process.getBuiltinModule('node:timers') : globalThis;
const start = unfaked(timers, 'setTimeout');
const cancel = unfaked(timers, 'clearTimeout');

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
