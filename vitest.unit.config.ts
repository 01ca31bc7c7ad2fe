import { defineConfig } from 'vitest/config';
import { againstSource } from './vitest.workspace.ts';

// The packages' own tests, without their type tests. `npm test` isolates each file; here they share
// processes and one module cache, which halves the time.
export default defineConfig({
  ...againstSource,
  test: {
    include: ['{packages/*,fixtures}/test/**/*.test.ts'],
    isolate: false,
    setupFiles: ['test/support/reset-globals.ts'],
    maxWorkers: '100%',
    silent: 'passed-only',
    testTimeout: 60_000,
  },
});
