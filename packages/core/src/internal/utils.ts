// For the other @synode packages only: helpers that know nothing of events.
export { fakeClock } from '../private-hooks.ts';
export { copyDeep } from '../utils/copy-deep.ts';
export { entryOf } from '../utils/entry-of.ts';
export { formatCount, messageOf, show } from '../utils/format.ts';
export { freeHeap } from '../utils/free-heap.ts';
export { groupBy } from '../utils/group-by.ts';
export { isDate, isPlainObject, isRecord, isRegExp, isThenable } from '../utils/guards.ts';
export { isNode } from '../utils/is-node.ts';
export { nearest } from '../utils/nearest.ts';
export { nextTurn } from '../utils/next-turn.ts';
export { realTime } from '../utils/real-time.ts';
export { setKey } from '../utils/set-key.ts';
export { DAY, LONGEST_TIMER } from '../utils/time.ts';
export { addWebGlobals } from '../utils/web-globals.ts';
export { zoneOffsets } from '../utils/zone-offsets.ts';
