export { StreamAdapter, type StreamAdapterOptions } from './stream-adapter.ts';
