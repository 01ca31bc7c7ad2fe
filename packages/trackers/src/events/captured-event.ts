import type { Event } from '@synode/core';

/** Which call of an SDK made an event. */
export type EventKind = 'track' | 'page' | 'identify' | 'other';

/** The page that an event was sent from. A field that the vendor does not send is left out. */
export interface PageInfo {
  url?: string;
  /** With no query or fragment. */
  path?: string;
  title?: string;
  /** `''` for a direct visit. */
  referrer?: string;
}

/** An event that an app sent. Its `payload` is what the app passed, and nothing that the SDK added. */
export interface CapturedEvent extends Event {
  /** The SDK's id for the event, or a new UUID if the request has none. */
  id: string;
  /** The identified user, else the anonymous id, else `''`. */
  userId: string;
  /** `''` where the SDK keeps no session. */
  sessionId: string;
  /** The tracker that decoded it, as in `'segment'`. */
  vendor: string;
  kind: EventKind;
  /** The SDK's id for the browser or device. */
  anonymousId: string | undefined;
  /** The same for every vendor. Left out where the SDK sends no page, as on a server. */
  page?: PageInfo;
  /** What the SDK added: page, library, campaign and so on. */
  context: Record<string, unknown>;
}

/** What a decoder finds on the wire. All but `name` may be left out. */
export interface DecodedEvent {
  name: string;
  payload?: Record<string, unknown> | null;
  /** Events with the same id and name count once. */
  id?: string | number | null;
  /** Default: `'track'`. */
  kind?: EventKind;
  userId?: string | number | null;
  anonymousId?: string | number | null;
  sessionId?: string | number | null;
  /** A Date, an ISO string, or milliseconds or seconds since 1970. Default: the time of capture. */
  timestamp?: Date | string | number | null;
  /** `path` defaults to that of `url`. */
  page?: PageInfo | null;
  context?: Record<string, unknown>;
}

/** A `DecodedEvent` whose fields came from outside and are not yet checked. */
export type UncheckedEvent = { [Key in keyof DecodedEvent]: unknown };
