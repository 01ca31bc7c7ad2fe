export type { SynodeMatchers } from './synode-matchers.ts';
