export { describeEvent } from './describe-event.ts';
export { eventToJson } from './event-to-json.ts';
