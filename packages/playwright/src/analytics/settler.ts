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
    const [error] = recorder.errors;
    if (error) throw error;
    const elapsed = performance.now() - start;
    if (isDone() || elapsed >= timeoutMs) return;
    await sleep(Math.min(POLL_MS, timeoutMs - elapsed));
  }
}

/** Silence proves nothing while an SDK may hold events. Until one is heard from, any may be in use. */
function flushDelayOf({ active, trackers }: Recorder): number {
  const inUse = (active.size > 0 ? [...active] : trackers).filter(isNetworkTracker);
  return Math.max(0, ...inUse.map(({ flushDelay }) => flushDelay));
}

/** Gives a wait for all that the page has tracked so far. */
export function settler(recorder: Recorder): (timeoutMs: number) => Promise<void> {
  let carriedStart: number | undefined;
  return async (timeoutMs) => {
    const start = carriedStart ?? performance.now();
    const isFlushed = (): boolean => performance.now() - start >= flushDelayOf(recorder) + QUIET_MS;
    await poll(recorder, timeoutMs, () => isFlushed() && recorder.quietFor >= QUIET_MS);
    // No action on a page ends within one turn of the event loop, so assertions in a row wait once.
    carriedStart = start;
    setImmediate(() => (carriedStart = undefined));
  };
}
