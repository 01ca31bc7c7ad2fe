import type {
  Fixtures,
  PlaywrightTestArgs,
  PlaywrightTestOptions,
  TestFixture,
} from '@playwright/test';
import { baseSeed, openScope } from '@synode/testing/internal';
import { addReplay } from './add-replay.ts';
import { analyticsFixtures, type AnalyticsFixtures } from './analytics/fixtures.ts';
import { attachEventsReport } from './attach-report.ts';
import { resetEvidence } from './evidence.ts';
import { hasFailed } from './has-failed.ts';
import { identify } from './identify.ts';
import { isInSuiteHook } from './is-in-suite-hook.ts';
import { openMockRoutes, type MockRoutes } from './mock-routes/open-mock-routes.ts';
import { playwrightSynode, type PlaywrightSynode } from './playwright-synode.ts';

/** What `fixtures` adds to a test. */
export interface SynodeFixtures extends AnalyticsFixtures {
  /** Generates events and rows from this test's own seed, and plays them in the browser. */
  synode: PlaywrightSynode;
  /** Answers the requests of this test's pages with msw handlers. */
  mockRoutes: MockRoutes;
}

type BuiltIn = PlaywrightTestArgs & PlaywrightTestOptions;

// Read as the test files load, so that the runner hands one random seed to all of its workers.
const base = baseSeed();

/** The files whose `beforeAll` or `afterAll` used the helper, on data that any of their tests may see. */
const seededFiles = new Set<string>();

// eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from the pattern.
const synode: TestFixture<PlaywrightSynode, object> = async ({}, use, testInfo) => {
  const test = identify(testInfo, base);
  const isHook = isInSuiteHook(testInfo);
  const scope = openScope(isHook ? { ...test, titles: [] } : test, { keepEvents: true });
  resetEvidence();
  await use(playwrightSynode(scope.synode));
  scope.end();
  if (isHook && scope.used) seededFiles.add(test.file);
  const isSeeded = scope.used || seededFiles.has(test.file);
  await attachEventsReport(testInfo, scope.events);
  if (isSeeded && hasFailed(testInfo)) await addReplay(testInfo, test);
};

const mockRoutes: TestFixture<MockRoutes, BuiltIn> = async (
  { context, baseURL },
  use,
  testInfo,
) => {
  const routes = openMockRoutes(context, baseURL);
  await use(routes.mockRoutes);
  routes.end(hasFailed(testInfo));
};

/** Synode's fixtures, for a `test` of your own: `base.extend<SynodeFixtures>(fixtures)`. */
export const fixtures: Fixtures<SynodeFixtures, object, BuiltIn> = {
  ...analyticsFixtures,
  // Automatic, so that it ends last and sees the failures of other fixtures too.
  synode: [synode, { auto: true, box: true }],
  mockRoutes,
};
