import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { TestProjectInlineConfiguration } from 'vitest/config';
import { inlineBundleForVite } from './scripts/inline-bundle.js';
import { entryPoints, workspaces } from './scripts/workspaces.js';

const TYPE_TESTS = 'test/tsconfig.json';

const sources = workspaces
  .flatMap(entryPoints)
  .map(({ specifier, source }) => ({ find: new RegExp(`^${specifier}$`), replacement: source }));

/** Vite's options for tests that run against source. */
export const againstSource = { plugins: [inlineBundleForVite], resolve: { alias: sources } };

/** A package's own tests run against source. What crosses packages runs against the builds. */
export const projects: TestProjectInlineConfiguration[] = [
  ...workspaces.map(({ folder }) => ({
    ...againstSource,
    test: {
      name: basename(folder),
      root: folder,
      testTimeout: 60_000,
      // Files named `*.test-d.ts` are type tests, which a package lists in this file.
      typecheck: { enabled: existsSync(join(folder, TYPE_TESTS)), tsconfig: TYPE_TESTS },
    },
  })),
  {
    test: {
      name: 'integration',
      include: ['test/**/*.test.ts'],
      // These folders hold projects that the tests install and start.
      exclude: ['**/node_modules/**', 'test/**/projects/**'],
      testTimeout: 300_000,
      hookTimeout: 300_000,
    },
  },
];
