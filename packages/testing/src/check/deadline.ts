import { realTime } from '@synode/core/internal/utils';

const { now, setTimeout, clearTimeout } = realTime;

/** A limit in real time, which fake timers do not hold up. */
export interface Deadline {
  hasPassed(): boolean;
  /** Resolves when the time is up, for work that may never end. */
  readonly passed: Promise<undefined>;
  cancel(): void;
}

/** Starts a deadline that is `ms` from now. */
export function startDeadline(ms: number): Deadline {
  const end = now() + ms;
  let timer: ReturnType<typeof setTimeout>;
  return {
    hasPassed: () => now() >= end,
    passed: new Promise((resolve) => {
      timer = setTimeout(() => {
        resolve(undefined);
      }, ms);
    }),
    cancel: () => {
      clearTimeout(timer);
    },
  };
}
