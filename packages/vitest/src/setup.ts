import type { Synode } from '@synode/testing';
import { beforeEach } from 'vitest';
import './register-matchers.ts';
import { synodeFor } from './synode-for.ts';

declare module 'vitest' {
  interface TestContext {
    /** Makes events, rows and random values from this test's own seed. */
    synode: Synode;
  }
}

// Once a file uses fixtures, Vitest requires every hook to destructure its context.
beforeEach(({ task }) => {
  task.context.synode = synodeFor(task.context);
});
