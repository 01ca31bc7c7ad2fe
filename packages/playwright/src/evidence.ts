import type { ReportOptions } from '@synode/testing';
import type { eventsOf } from '@synode/testing/internal';

/** Events from any source, as the matchers and the report take them. */
export type Events = ReturnType<typeof eventsOf>;

/** What the test has shown of its events, which lets its report mark and group them. */
export interface Evidence extends ReportOptions {
  /** Those that an assertion failed on. */
  events?: Events;
  /** Of its assertions on `analytics`, which may be still to come. */
  verdicts?: Promise<unknown>[];
}

// A worker runs one test at a time.
let current: Evidence = {};

/** The running test's evidence, to read and to add to. */
export function evidence(): Evidence {
  return current;
}

/** Starts afresh for the next test. */
export function resetEvidence(): void {
  current = {};
}
