import type { Event } from '@synode/core';

/** One file in one format. It opens on first use, and after `finish` carries on where it was. */
export interface OutputFile {
  readonly path: string;
  /** The event as a row for `write`. Without this method, a row is the event's JSON. */
  encode?(event: Event): string;
  /** Adds one or more encoded events. */
  write(rows: readonly string[]): void;
  /** Leaves a valid file, also when nothing was written. */
  finish(): void;
  /** Cleans up after a failure. */
  abandon(): void;
}
