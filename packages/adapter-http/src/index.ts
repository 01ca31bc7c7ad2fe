export { HttpAdapter } from './http-adapter.ts';
export type { HttpAdapterOptions } from './options.ts';
export { SynodeDeliveryError } from './synode-delivery-error.ts';
