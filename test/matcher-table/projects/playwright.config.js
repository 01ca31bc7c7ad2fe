import { defineConfig } from '@playwright/test';
import { launchOptions } from '../../support/chromium.js';

export default defineConfig({
  // Playwright would follow the root's `paths` to the sources, and these tests are of the builds.
  tsconfig: 'tsconfig.json',
  outputDir: 'test-results',
  timeout: 120_000,
  // Each event has come before its assertion begins, so there is nothing to retry for.
  expect: { timeout: 1 },
  use: { launchOptions: await launchOptions() },
});
