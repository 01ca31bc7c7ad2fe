import { LONGEST_TIMER } from '@synode/core/internal';

// Fake timers replace the globals, in Jest even before a setup file loads, so Node's own are used.
const isNode = typeof process !== 'undefined' && 'getBuiltinModule' in process;
const { setTimeout, clearTimeout } = isNode ? process.getBuiltinModule('node:timers') : globalThis;
const now = isNode ? () => process.uptime() * 1000 : performance.now.bind(performance);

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
      timer = setTimeout(resolve, Math.min(ms, LONGEST_TIMER), undefined);
    }),
    cancel: () => {
      clearTimeout(timer);
    },
  };
}
