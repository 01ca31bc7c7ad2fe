export type { Analytics, AnalyticsOptions } from './analytics/fixtures.ts';
export { expect } from './expect.ts';
export { fixtures, type SynodeFixtures, test } from './fixtures.ts';
export type { MockRoutes } from './mock-routes/open-mock-routes.ts';
export type { PlayActions } from './play/actions.ts';
export type { PlayOptions } from './play/play.ts';
export type { PlaywrightSynode } from './playwright-synode.ts';
