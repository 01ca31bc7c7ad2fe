import type { EventSchemaConfig, EventSchemas, Journeys } from '@synode/core';
import type { EventPattern } from '../events/event-pattern.ts';
import type { ContainEventOptions } from './to-contain-event.ts';
import type { FollowJourneyOptions } from './to-follow-journey.ts';
import type { ConversionRange } from './to-have-conversion.ts';
import type { NoEventsOptions } from './to-have-no-events.ts';
import type { ExpectedEvents, MatchEventsOptions } from './to-match-events.ts';
import type { PassSchemaOptions } from './to-pass-schema.ts';

/**
 * Synode's matchers, as a runner's `expect` has them. All but `toMatchEventSchema` take an array of
 * events or anything with `events`. Apart from `toHaveNoEvents`, they fail on an empty list, also
 * under `.not`.
 */
export interface SynodeMatchers<R = unknown> {
  /** One event's payload passes the schema, or the map's schema for its name. Also asymmetric. */
  toMatchEventSchema(schemas: EventSchemas | EventSchemaConfig): R;
  /** Every event's payload passes the schema, or the map's schema for its name. */
  toPassSchema(schemas: EventSchemas | EventSchemaConfig, options?: PassSchemaOptions): R;
  /** An event has this name and payload. The payload is a subset, and takes asymmetric matchers. */
  toContainEvent(name: string, payload?: object, options?: ContainEventOptions): R;
  /** One user has these events in this order, with anything between them. */
  toContainSequence(sequence: readonly (string | EventPattern)[]): R;
  /** The events have the same names, order and number as these, and payloads that hold theirs. */
  toMatchEvents(expected: ExpectedEvents, options?: MatchEventsOptions): R;
  /** There is no event. On `analytics` or a collector it waits for SDKs to flush, so await it. */
  toHaveNoEvents(options?: NoEventsOptions): R;
  /** Each user's events are a path that the journeys allow. */
  toFollowJourney(journeys: Journeys, options?: FollowJourneyOptions): R;
  /** Of the users with the first event, the share who go on through all the others is in range. */
  toHaveConversion(funnel: readonly string[], range: ConversionRange): R;
  /** No event has an earlier timestamp than the one before it. */
  toBeChronological(): R;
  /** No two events have the same `id`. */
  toHaveUniqueIds(): R;
}
