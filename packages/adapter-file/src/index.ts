export { FileAdapter } from './file-adapter.ts';
export type { FileAdapterOptions } from './options.ts';
