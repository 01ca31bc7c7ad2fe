// For the other @synode packages only: reading events that Synode did not make.
export { checkFields, eventReader, findPath } from '../events/event-fields.ts';
export { asEvent, type EventLike, eventsOf, isEventLike, listIn } from '../events/event-like.ts';
export {
  checkSnapshotOptions,
  eventSnapshot,
  type SnapshotOptions,
} from '../events/event-snapshot.ts';
export { type EventField, personOf } from '../events/event.ts';
export { type IgnoredNames, ignoreRule, ignoring } from '../events/ignore.ts';
export { isAutomatic } from '../events/is-automatic.ts';
export { LIVE_SOURCE, type LiveSource, liveSourceOf } from '../events/live-source.ts';
export { parseTime } from '../events/parse-time.ts';
export {
  filledId,
  filledTime,
  idText,
  isFilledId,
  isFilledTime,
  readEvent,
  readId,
  readTime,
} from '../events/read-event.ts';
export { userKeys } from '../events/user-key.ts';
