export { CompositeAdapter } from './composite-adapter.ts';
export { SynodeAggregateError } from './synode-aggregate-error.ts';
