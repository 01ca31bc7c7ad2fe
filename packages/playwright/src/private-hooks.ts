// This package's reads of other tools' private state. docs/architecture.md lists them.
import type { TestInfo } from '@playwright/test';
import { privateHookMessage, SynodeError } from '@synode/core/internal/diagnostics';

/**
 * Whether `beforeAll` or `afterAll` is running. It is asked only where the marker fixture has not
 * run: in those hooks, and in a test whose options, such as `locale`, depend on `synode`.
 */
export function isInSuiteHook(testInfo: TestInfo & { _currentHookType?(): unknown }): boolean {
  if (!testInfo._currentHookType) {
    const effect = "Synode cannot choose between the file's seed and the test's";
    throw new SynodeError(privateHookMessage('Playwright', 'testInfo._currentHookType', effect));
  }
  const hook = testInfo._currentHookType();
  return hook === 'beforeAll' || hook === 'afterAll';
}

/**
 * Whether a V8 call stack goes through posthog-js's bot filter. `caller` is the frame that called
 * the reader of `navigator`. This function is sent into pages as text.
 */
export function isPostHogBotFilter(stack: string, caller: string): boolean {
  // In the ES5 builds of 2024, every method is named `value`.
  return /\b_is_bot\b/.test(stack) || /\.value \(/.test(caller);
}
