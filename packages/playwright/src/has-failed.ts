import type { TestInfo } from '@playwright/test';

/** Whether the test has an error so far, and is not one that is marked to fail. */
export function hasFailed({ errors, status, expectedStatus }: TestInfo): boolean {
  return errors.length > 0 && status !== expectedStatus;
}
