import { stripVTControlCharacters } from 'node:util';
import { test } from '@playwright/test';
import type { EventLike } from '@synode/core/internal/events';
import type { FailedTest } from '@synode/testing/internal-report';

/** Events from any source, as the matchers and the report take them. */
export type Events = readonly EventLike[];

/** An assertion that did not hold. A test that retries it, or catches its error, may still pass. */
export interface Failure extends Pick<FailedTest, 'eventSchema' | 'unknownEvents'> {
  message: string;
  /** The list that the message's `events[3]` refers to. An assertion on one event has none. */
  events?: Events;
  /** The events that the message is about. */
  marked: readonly object[];
  /** What was given to `expect`. */
  source?: unknown;
}

/** What a test's assertions were given and found, from which its report is made. */
export interface TestRecord extends Pick<FailedTest, 'eventSchema' | 'journeys'> {
  failures: Failure[];
  /** Of its assertions on `analytics`, which may be still to come. */
  pendingAssertions?: Promise<unknown>[];
}

/** `toPass` and `check` can make any number of failures, and each holds a list of events. */
const RECENT_FAILURES = 20;

// A worker runs one test at a time.
let current: TestRecord = { failures: [] };

/** The running test's record, to read and to add to. */
export function testRecord(): TestRecord {
  return current;
}

/** Starts a new record for the next test. */
export function resetTestRecord(): void {
  current = { failures: [] };
}

/** Keeps a failure for the report. Of the older ones, only those that have failed the test stay. */
export function addFailure(failure: Failure): void {
  const { failures } = current;
  failures.push({ ...failure, message: stripVTControlCharacters(failure.message) });
  if (failures.length < 2 * RECENT_FAILURES) return;
  const reported = new Set(errorsSoFar().map(findFailureByMessage));
  current.failures = failures.filter(
    (one, index) => reported.has(one) || index >= failures.length - RECENT_FAILURES,
  );
}

/** The failure that an error with this message reports, if any. */
export function findFailureByMessage(errorMessage: string): Failure | undefined {
  const text = stripVTControlCharacters(errorMessage);
  return current.failures.findLast(({ message }) => text.includes(message));
}

function errorsSoFar(): string[] {
  try {
    return test.info().errors.map(({ message = '' }) => message);
  } catch {
    // `expect` also works outside a test.
    return [];
  }
}
