// For the other @synode packages only: nothing here is promised to users. Unlike the main entry,
// this one loads no Zod, which keeps a runner's setup file quick.
export { compileJourneys } from './compile/compile-journey.ts';
export type { CompiledJourney, CompiledStep } from './compile/compiled.ts';
export { buildDataset } from './datasets/build-dataset.ts';
export { brand } from './errors/brand.ts';
export { grouped } from './errors/grouped.ts';
export { messageOf } from './errors/message-of.ts';
export { nearest } from './errors/nearest.ts';
export { show } from './errors/show.ts';
export { SynodeError } from './errors/synode-error.ts';
export { eventReader, findPath } from './events/event-fields.ts';
export { asEvent, type EventLike, eventsOf, isEventLike, listIn } from './events/event-like.ts';
export { isAutomatic } from './events/is-automatic.ts';
export { LIVE_SOURCE, type LiveSource, liveSourceOf } from './events/live-source.ts';
export { parseTime } from './events/parse-time.ts';
export {
  idText,
  isFilledId,
  isFilledTime,
  readEvent,
  readId,
  readTime,
} from './events/read-event.ts';
export { isNode } from './is-node.ts';
export { LIMITS } from './limits.ts';
export { checkOptions, checkValue } from './options/check-options.ts';
export { rules, type Rule } from './options/rules.ts';
export { warn, warnIgnored } from './options/warn.ts';
export { nextTurn } from './pipeline/next-turn.ts';
export { createRandom } from './random/create-random.ts';
export { drawSeed, seedRule } from './random/seed.ts';
export { fakeClock, realTime } from './real-time.ts';
export { collect, collectAsync, type RunHooks } from './runs/collect.ts';
export { firstCompleteUser } from './runs/first-complete-user.ts';
export { generate } from './runs/generate.ts';
export { adapterRule, collectRules } from './runs/options.ts';
export { stream } from './runs/stream.ts';
export { describeEvent } from './serialize/describe-event.ts';
export { eventToJson } from './serialize/event-to-json.ts';
export { FlushPolicy } from './serialize/flush-policy.ts';
export { JsonArray } from './serialize/json-array.ts';
export { toIsoString } from './serialize/to-iso-string.ts';
export { userIdOf } from './simulation/user-key.ts';
export { DAY, LONGEST_TIMER } from './time.ts';
export { describeIssue, type ExplainedIssue, fieldOf } from './validation/explain-issues.ts';
export { toValidationIssue } from './validation/issues.ts';
export {
  type Issues,
  SchemaChecker,
  UNKNOWN_EVENT,
  unknownEventsRule,
} from './validation/schema-checker.ts';
export { isSchema } from './validation/schema.ts';
export { copyDeep } from './values/copy-deep.ts';
export { groupBy } from './values/group-by.ts';
export { isDate, isPlainObject, isRecord, isRegExp, isThenable } from './values/guards.ts';
export { abandon } from './values/returned.ts';
