import type { Synode } from '@synode/testing';
import { addWebGlobals } from '@synode/testing/internal';
import { test as base, type TestAPI } from 'vitest';
import { synodeFor } from './synode-for.ts';
import './register-matchers.ts';

export type { Synode };

addWebGlobals();

/** Vitest's `test` with a `synode` fixture. Importing it also registers the matchers. */
export const test: TestAPI<{ synode: Synode }> = base.extend<{ synode: Synode }>({
  synode: async ({ task }, use) => {
    await use(synodeFor(task.context));
  },
});
