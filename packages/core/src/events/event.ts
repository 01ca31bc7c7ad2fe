/** What an event carries, when nothing more is known of it. */
export type Payload = Record<string, unknown>;

/** One thing that a user did. */
export interface Event<Name extends string = string, P = Payload> {
  /** A UUID. */
  id: string;
  name: Name;
  /** A UUID. The same in all of a user's journeys. */
  userId: string;
  /** A UUID. New for each visit. */
  sessionId: string;
  timestamp: Date;
  payload: P;
}
