/** What an event carries, when nothing more is known of it. */
export type Payload = Record<string, unknown>;

/** One thing that a user did. */
export interface Event<Name extends string = string, P = Payload> {
  /** A UUID. */
  id: string;
  name: Name;
  /** A UUID. The same in all of a user's journeys, unless it is still their `anonymousId`. */
  userId: string;
  /** A UUID. New for each visit, and after a transition with `newSession`. */
  sessionId: string;
  timestamp: Date;
  payload: P;
  /** A UUID, the same in all of a user's events. Only in a run that has an `anonymous` journey. */
  anonymousId?: string | undefined;
  /** A UUID, the same for all members of an account. Only in a run that has `groups`. */
  groupId?: string | undefined;
}

/** The fields that every event has. */
export type EventField = Exclude<keyof Event, 'anonymousId' | 'groupId'>;

/** The id that all events of one generated user share, before and after they sign in. */
export function personOf({ anonymousId, userId }: Event): string {
  return anonymousId ?? userId;
}
