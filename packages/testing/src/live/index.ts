export { EXPLAIN, isLiveSource, SETTLE, type LiveSource } from './live-source.ts';
export { retrying, type RetryingMatcher } from './retrying.ts';
