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

/**
 * Resolves on a later turn of the event loop. It uses a message, because fake timers replace every
 * kind of timer, and a resolved promise would never let one fire.
 */
export function nextTurn(): Promise<void> {
  // Jest's jsdom environment has no MessageChannel.
  const Channel =
    (globalThis as Partial<typeof globalThis>).MessageChannel ??
    (process.getBuiltinModule('node:worker_threads')
      .MessageChannel as unknown as typeof MessageChannel);
  const { port1, port2 } = new Channel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}
