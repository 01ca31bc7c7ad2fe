import type { Event } from '@synode/core';
import { type TestIdentity, testSeed } from '../seeds/test-seed.ts';
import { helperFor } from './create-synode.ts';
import type { Synode } from './synode.ts';

// An endless stream must not fill the memory of a test that only counts.
const MAX_KEPT = 100_000;

/** One try of one test. */
export interface TestScope {
  readonly synode: Synode;
  /** Whether the test has read or called anything on the helper. */
  readonly used: boolean;
  /** With `keepEvents`, the first events from `generate`, `collect` and `stream`, forks included. */
  readonly events: readonly Event[];
  /** Ends the test's runs, and any that it starts later. */
  readonly end: () => void;
}

/** Makes a test's helper. A binding opens a scope for each try, and ends it after the test's hooks. */
export function openScope(test: TestIdentity, { keepEvents = false } = {}): TestScope {
  const events: Event[] = [];
  const stops: (() => void)[] = [];
  let used = false;
  let ended = false;

  function keep(event: Event): void {
    if (events.length < MAX_KEPT) events.push(event);
  }

  return {
    synode: helperFor(testSeed(test), {
      onUse() {
        used = true;
      },
      onEvent: keepEvents ? keep : undefined,
      onRun(stop) {
        if (ended) stop();
        else stops.push(stop);
      },
    }),
    get used() {
      return used;
    },
    events,
    end() {
      ended = true;
      for (const stop of stops.splice(0)) stop();
    },
  };
}
