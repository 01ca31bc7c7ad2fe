export { compareEvents, type Comparison } from './compare-events.ts';
export { learn, type LearnOptions } from './learn.ts';
export type { LearnResult } from './write/write-module.ts';
