import { dirname, relative, resolve } from 'node:path';
import type { TestInfo } from '@playwright/test';
import type { TestIdentity } from '@synode/testing/internal';

/** What a test's seed comes from. */
export function identify(testInfo: TestInfo, base: string): Required<TestIdentity> {
  const { configFile, rootDir } = testInfo.config;
  // The file that was loaded. `testInfo.file` may be a helper that declares tests for several.
  const [loaded = '', ...titles] = testInfo.titlePath;
  // `rootDir` follows `testDir`, which is a setting and should not change anyone's data.
  const file = relative(configFile ? dirname(configFile) : rootDir, resolve(rootDir, loaded));
  return { base, file, titles, repeat: testInfo.repeatEachIndex };
}

/** Whether the test has an error so far, and is not one that is marked to fail. */
export function hasFailed({ errors, status, expectedStatus }: TestInfo): boolean {
  return errors.length > 0 && status !== expectedStatus;
}
