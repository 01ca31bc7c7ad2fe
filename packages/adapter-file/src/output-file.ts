/** One file in one format. It opens on first use, and after `finish` carries on where it was. */
export interface OutputFile {
  readonly path: string;
  /** Adds one or more encoded events. */
  write(rows: readonly string[]): void;
  /** Leaves a valid file, also when nothing was written. */
  finish(): void;
  /** Cleans up after a failure. */
  abandon(): void;
}
