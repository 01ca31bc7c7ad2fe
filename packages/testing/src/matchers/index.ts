export { eventsOf } from './events/events-of.ts';
export { matchers } from './matchers.ts';
export type { MatcherContext, MatcherResult } from './result.ts';
export type { SynodeMatchers } from './synode-matchers.ts';
