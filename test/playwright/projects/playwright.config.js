import { defineConfig } from '@playwright/test';
import launchOptions from './launch-options.json';

export default defineConfig({
  workers: 1,
  // A test that started a browser would fail, except in the project that has a real one.
  use: { launchOptions: { executablePath: '/no/browser/here' } },
  projects: [
    { name: 'data', testDir: 'data', retries: 1 },
    { name: "it's failing", testDir: 'failures' },
    { name: 'no browser', testDir: 'features', testIgnore: '*.browser.test.js' },
    {
      name: 'browser',
      testDir: 'features',
      testMatch: '*.browser.test.js',
      use: { launchOptions },
    },
  ],
});
