export { describeEvent } from './describe-event.ts';
export { eventToJson } from './event-to-json.ts';
export { FlushPolicy } from './flush-policy.ts';
export { JsonArray } from './json-array.ts';
export { toIsoString } from './to-iso-string.ts';
