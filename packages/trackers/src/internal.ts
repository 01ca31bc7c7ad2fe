// For the other @synode packages only: nothing here is promised to users.
export { Capture, type VendorRequest } from './capture/capture.ts';
export { countedLines, explainTraffic, flushDelays, unknownRequests } from './capture/explain.ts';
export { longestFlushDelay, poll, settle } from './capture/settle.ts';
export { waitFor, type Wanted } from './capture/wait-for.ts';
export { knownTrackers, suggestTrackers } from './known-trackers.ts';
export { type DataLayerWatcher, watchDataLayer } from './page/watch-data-layer.ts';
export { isNetworkTracker, protocolOf, trackersRule } from './tracker.ts';
export { type ConsentCommand, DataLayerReader } from './vendors/data-layer.ts';
export { readText } from './wire/read-text.ts';
export { withCors } from './with-cors.ts';
