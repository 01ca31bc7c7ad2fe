// For the other @synode packages only: nothing here is promised to users.
export { Capture } from './capture.ts';
export { knownTrackers, suggestTrackers } from './known-trackers.ts';
export { type DataLayerWatcher, watchDataLayer } from './page/watch-data-layer.ts';
export { isNetworkTracker, protocolOf, type Purpose, trackersRule } from './tracker.ts';
export { type ConsentCommand, type DataLayerEntry, DataLayerReader } from './vendors/data-layer.ts';
export { findWanted, waitedInVain, type Wanted, wantedRule } from './wanted.ts';
export { readText } from './wire/read-text.ts';
export { withCors } from './with-cors.ts';
