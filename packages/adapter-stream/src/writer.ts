/** Takes events as JSON, and lays them out on a stream. */
export interface Writer {
  /** Returns a promise when the caller should wait, or to report a failure. */
  write(json: string): Promise<void> | undefined;
  /** Writes what is still held. */
  finish(): Promise<void> | void;
}
