import { defineConfig } from 'vitest/config';
import { COMBINATIONS } from './combinations.ts';

// One project a combination, so that they run side by side and `--project` picks one.
export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: Object.keys(COMBINATIONS).map((name) => ({
      test: {
        name,
        root: import.meta.dirname,
        include: ['*.compat.ts'],
        provide: { combination: name },
        testTimeout: 300_000,
        hookTimeout: 900_000,
      },
    })),
  },
});
