// For the other @synode packages only: what adapters share.
export { describeEvent, eventToJson } from '../output/event-to-json.ts';
export { FlushPolicy } from '../output/flush-policy.ts';
export { JsonArray } from '../output/json-array.ts';
export { adapterRule } from '../output/output-adapter.ts';
export { toIsoString } from '../output/to-iso-string.ts';
