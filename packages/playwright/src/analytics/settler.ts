import { setTimeout as sleep } from 'node:timers/promises';
import { isNetworkTracker } from '@synode/trackers/internal';
import type { Recorder } from './recorder.ts';

const QUIET_MS = 500;
const POLL_MS = 20;

/** Waits until `isDone`, or the time is up. Throws as soon as something could not be read. */
export async function poll(
  recorder: Recorder,
  timeoutMs: number,
  isDone: () => boolean,
): Promise<void> {
  const start = performance.now();
  for (;;) {
    recorder.throwIfFailed();
    const elapsed = performance.now() - start;
    if (isDone() || elapsed >= timeoutMs) return;
    await sleep(Math.min(POLL_MS, timeoutMs - elapsed));
  }
}

/**
 * Gives a wait for all that the pages have tracked so far. Silence proves nothing while an SDK may
 * hold events, and some make no request before their first batch, so every tracker's delay counts.
 */
export function settler(recorder: Recorder): (timeoutMs: number) => Promise<void> {
  const delays = recorder.trackers.filter(isNetworkTracker).map(({ flushDelay }) => flushDelay);
  const leastWait = Math.max(0, ...delays) + QUIET_MS;
  let carriedStart: number | undefined;

  return async (timeoutMs) => {
    const now = performance.now();
    const start = carriedStart ?? now;
    await poll(recorder, start + leastWait - now, () => false);
    await poll(recorder, now + timeoutMs - performance.now(), () => recorder.quietFor >= QUIET_MS);
    // No action on a page ends within one turn of the event loop, so assertions in a row wait once.
    carriedStart = start;
    setImmediate(() => (carriedStart = undefined));
  };
}
