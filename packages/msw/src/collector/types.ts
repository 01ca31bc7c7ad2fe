import type { HttpAdapter, HttpAdapterOptions } from '@synode/adapter-http';
import type { Event, EventFields, EventSchemaConfig, EventSchemas } from '@synode/core';
import type { Tracker } from '@synode/trackers';
import type { Rejection } from '@synode/trackers/internal';
import type { HttpHandler } from 'msw';

/** What `createCollector` and `startCollector` take. Give `url`, `trackers` or both. */
export interface CollectorOptions {
  /** The endpoint, which takes events by POST or PUT. */
  url?: string;
  /** Where the records that are sent to `url` keep each field, if not under its own name. */
  fields?: EventFields;
  /** Vendors to mock, such as `[segment(), posthog()]`. */
  trackers?: readonly Tracker[];
  /** Checks each payload: a schema, a map of them by event name, or `{ schema, mode }`. */
  eventSchema?: EventSchemas | EventSchemaConfig;
}

/** Options with no `url`, so that every event comes from a tracker. */
export type TrackersOnly = CollectorOptions & { url?: undefined; trackers: readonly Tracker[] };

/** How the next requests go wrong. */
export interface CollectorFault {
  /** From 300 to 599. Default: 429 with `retryAfter`, success with only `delay`, else 500. */
  status?: number;
  /** How many requests in a row, or `Infinity`. Default: 1. */
  times?: number;
  /** The `Retry-After` header: seconds, a date, or text to send as it is. */
  retryAfter?: number | Date | string;
  /** Milliseconds before the answer. With `Infinity` there is none. */
  delay?: number;
  /** Drops the connection in place of an answer. */
  networkError?: boolean;
  /** Keeps the events first, as when only the answer is lost. A retry then makes duplicates. */
  afterAccept?: boolean;
}

/** One request that a collector got, whatever came of it. */
export interface CollectedRequest<E extends Event = Event> {
  method: string;
  url: string;
  /** By lower-case name. */
  headers: Record<string, string>;
  /** The events that it carried. */
  events: E[];
  /** The answer's status: 0 if the connection ended with none, and `undefined` until then. */
  status: number | undefined;
}

/** What `collector.waitFor` takes. */
export interface WaitOptions {
  /** In milliseconds, or 0 for no limit. Default: 4000, or 1000 more than a longer flush delay. */
  timeout?: number;
}

/** An endpoint that records events. Matchers take it in place of an array. */
export interface Collector<E extends Event = Event> {
  /** For `server.use` or `worker.use`. */
  readonly handlers: HttpHandler[];
  /** The accepted events in order of arrival, each once. Throws if a tracker could not decode. */
  readonly events: E[];
  /** Every request, failed ones too. */
  readonly requests: CollectedRequest<E>[];
  /** The events that failed `eventSchema`, and the bodies that could not be read. */
  readonly rejected: Rejection<E>[];
  /** Each further arrival of an event that had already come. */
  readonly duplicates: E[];
  /** A real `HttpAdapter` that sends to `url`. Its `retryDelay` is 10 ms unless given. */
  readonly adapter: (options?: Partial<HttpAdapterOptions<E>>) => HttpAdapter<E>;
  /** Makes the next requests go wrong. Faults are applied in the order of the calls. */
  readonly fail: (fault?: CollectorFault) => void;
  readonly waitFor: {
    /** Resolves to the first event with this name, also if it has already come. */
    <Name extends E['name']>(name: Name, options?: WaitOptions): Promise<E & { name: Name }>;
    /** Resolves to the first event that passes the test, also if it has already come. */
    (test: (event: E) => boolean, options?: WaitOptions): Promise<E>;
    /** Resolves to all the events, once there are at least this many. */
    (count: number, options?: WaitOptions): Promise<E[]>;
  };
  /**
   * Resolves once the trackers' SDKs have had time to send all that was tracked before the call.
   * It waits in real time, and advances fake timers by as much.
   */
  readonly settled: () => Promise<void>;
  /** Forgets everything: events, pending faults, and requests in flight. */
  readonly reset: () => void;
}
