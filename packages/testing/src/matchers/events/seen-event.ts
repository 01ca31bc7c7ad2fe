/** An event from any source. Only its name is sure to be there. */
export interface SeenEvent {
  readonly name: string;
  readonly id?: unknown;
  readonly userId?: unknown;
  readonly anonymousId?: unknown;
  readonly timestamp?: unknown;
  readonly payload: unknown;
}

/** An event and its place in the list that the matcher received. */
export interface Located {
  readonly event: SeenEvent;
  readonly index: number;
}

/** Whether `value` can be judged as an event. */
export function isEvent(value: unknown): value is SeenEvent {
  return (
    typeof value === 'object' && typeof (value as Partial<SeenEvent> | null)?.name === 'string'
  );
}

/** Pairs each event with its index. */
export function locate(events: readonly SeenEvent[]): Located[] {
  return events.map((event, index) => ({ event, index }));
}
