import type { TestInfo } from '@playwright/test';

/**
 * Whether `beforeAll` or `afterAll` is running, where `testInfo` is that of whichever test comes
 * next to the hook. No public member tells, so this asks as Playwright's own fixtures do.
 */
export function isInSuiteHook(testInfo: TestInfo & { _currentHookType?(): unknown }): boolean {
  const hook = testInfo._currentHookType?.();
  return hook === 'beforeAll' || hook === 'afterAll';
}
