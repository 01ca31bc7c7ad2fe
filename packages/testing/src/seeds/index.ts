export { appendNote } from './append-note.ts';
export { baseSeed } from './base-seed.ts';
export { pathArgument } from './path-argument.ts';
export { escapePattern, replayNote } from './replay-note.ts';
export type { TestIdentity } from './test-seed.ts';
