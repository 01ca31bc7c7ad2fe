import type { ReportOptions } from '@synode/testing';

/** What the test has shown of its events, which lets its report mark and group them. */
export interface Evidence extends ReportOptions {
  /** Those that an assertion failed on. */
  events?: readonly { readonly name: string }[];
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
