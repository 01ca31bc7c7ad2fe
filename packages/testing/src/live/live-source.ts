/** The key of `LiveSource`'s wait. Registered, so that the ESM and CJS builds share it. */
export const SETTLE: unique symbol = Symbol.for('synode.settle');

/** The key of `LiveSource`'s advice. */
export const EXPLAIN: unique symbol = Symbol.for('synode.explain');

/** Events that are still coming in, such as those that a page sends. */
export interface LiveSource {
  readonly events: readonly unknown[];
  /**
   * Resolves once all that was tracked before the call has had time to come, whatever the timeout.
   * That limits only a further wait for quiet. Rejects if something could not be read.
   */
  [SETTLE](timeoutMs: number): Promise<void>;
  /** What to add to a failure, such as why nothing came in. Throws what `SETTLE` rejects with. */
  [EXPLAIN](): string;
}

/** Whether `value` is a live source, and not a finished list of events. */
export function isLiveSource(value: unknown): value is LiveSource {
  return typeof (value as Partial<LiveSource> | null | undefined)?.[SETTLE] === 'function';
}
