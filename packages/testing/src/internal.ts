// For the runners' bindings only: nothing here is promised to users. It leaves out the report,
// which keeps a setup file quick.
export { eventsOf } from '@synode/core/internal';
export { openScope, type TestScope } from './helper/open-scope.ts';
export { retrying, type RetryingMatcher, waitingMatchers } from './live/retrying.ts';
export { matchers } from './matchers/matchers.ts';
export type { MatcherResult } from './matchers/result.ts';
export type { SynodeMatchers } from './matchers/synode-matchers.ts';
export { appendNote } from './seeds/append-note.ts';
export { baseSeed } from './seeds/base-seed.ts';
export { pathArgument } from './seeds/path-argument.ts';
export { escapePattern, replayNote } from './seeds/replay-note.ts';
export type { TestIdentity } from './seeds/test-seed.ts';
export { addWebGlobals } from './web-globals.ts';
