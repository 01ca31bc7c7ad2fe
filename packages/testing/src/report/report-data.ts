// What `renderReport` writes into the page, and the page's script reads back. Whatever repeats is
// stored once and named by its index, which keeps a large report small.
import type { Comparison } from './comparison-data.ts';

/** Opens a string that stands for a value that JSON cannot hold, such as `NaN` or a Date. */
export const LITERAL = '\u0000';

export interface FunnelStep {
  name: string;
  /** A user who leaves this one out can still go on. */
  optional: boolean;
}

export interface Funnel {
  id: string;
  requires: string[];
  steps: FunnelStep[];
}

/** What tells a journey's users from those of another. */
export interface JourneyNames {
  names: string[];
  /** The events that it starts with, before any choice or drop-off. */
  opening: string[];
}

/** A journey that has a state machine. */
export interface Flow extends JourneyNames {
  id: string;
  requires: string[];
  /** The ids of the other journeys that have one of its names. */
  sharesWith: string[];
  /** Those of them that a user can take without taking this one. */
  alternatives: JourneyNames[];
}

/** One way in which one payload fails its schema. */
export interface Issue {
  field: string;
  message: string;
  received: string;
}

export type PackedEvent = [
  id: string,
  name: number,
  session: number,
  time: number | null,
  payload: number,
  notes?: EventNotes,
];

/** What only some events have. */
export interface EventNotes {
  vendor?: string;
  issues?: Issue[];
  page?: number;
  context?: number;
  group?: number;
  anonymousId?: number;
  /** In a test's report, the event's index in the list, as in a message's `events[3]`. */
  row?: number;
}

/** One error of a test, and the rows of the events that it is about. */
export interface TestFailure {
  message: string;
  rows: number[];
}

export interface TestData {
  title: string;
  location: string;
  failures: TestFailure[];
}

export interface ReportData {
  /** Names, the ids that events share, and payloads, pages and contexts as JSON. */
  texts: string[];
  users: [id: string, events: PackedEvent[]][];
  /** One for each journey. That of a flow is not drawn: it says where a later journey starts. */
  funnels: Funnel[];
  flows: Flow[];
  /** How many events a schema covered. Absent when no schema was given. */
  checked?: number;
  /** Present in the report of a failed test. */
  test?: TestData;
  /** Present with `compareWith`. */
  comparison?: Comparison;
}
