import {
  test as base,
  type PlaywrightTestArgs,
  type PlaywrightTestOptions,
  type PlaywrightWorkerArgs,
  type PlaywrightWorkerOptions,
  type TestType,
} from '@playwright/test';
import { fixtures, type SynodeFixtures } from './fixtures.ts';

/** Playwright's `test`, with `synode`, `mockRoutes` and `analytics`. */
export const test: TestType<
  PlaywrightTestArgs & PlaywrightTestOptions & SynodeFixtures,
  PlaywrightWorkerArgs & PlaywrightWorkerOptions
> = base.extend<SynodeFixtures>(fixtures);
