// For the other @synode packages only: nothing here is promised to users.
export { Capture, type VendorRequest } from './capture/capture.ts';
export { watchDataLayers } from './capture/data-layers.ts';
export { countedLines, explainTraffic, flushDelays, unknownRequests } from './capture/explain.ts';
export {
  createSchemaFilter,
  type Filtered,
  type Rejection,
  type SchemaFilter,
} from './capture/schema-filter.ts';
export { longestFlushDelay, poll, settle } from './capture/settle.ts';
export { waitFor, type Wanted } from './capture/wait-for.ts';
export { watchDataLayer } from './page/watch-data-layer.ts';
export { isNetworkTracker, protocolOf, trackersRule } from './tracker/tracker.ts';
export { type ConsentCommand, DataLayerReader } from './vendors/data-layer.ts';
export { knownTrackers, suggestTrackers } from './vendors/known-trackers.ts';
export { withoutQuery } from './wire/address.ts';
export { readText } from './wire/read-body.ts';
export { withCors } from './wire/replies.ts';
