export type { OutputAdapter } from './adapters/output-adapter.ts';
export { SynodeError } from './errors/synode-error.ts';
export type { Event } from './event.ts';
