import { IDLE, type Source } from './source.ts';

const PULLS_PER_LOOK = 64;
const MILLISECONDS_PER_BREATH = 10;
/** Fake timers can stop the clock, so work is counted too. */
const LOOKS_PER_BREATH = 512;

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

/** Lets timers and I/O run now and then, which a run that never has to wait would starve. */
export function breathing(source: Source): Source {
  let pulls = 0;
  let looks = 0;
  let lastBreath = performance.now();
  return () => {
    if (++pulls < PULLS_PER_LOOK) return source();
    pulls = 0;
    const rested = performance.now() - lastBreath < MILLISECONDS_PER_BREATH;
    if (++looks < LOOKS_PER_BREATH && rested) return source();
    looks = 0;
    return nextTurn().then(() => {
      lastBreath = performance.now();
      return IDLE;
    });
  };
}
