import type { UncheckedEvent } from './captured-event.ts';

/** What a request shows of an event's origin. It is not part of the event that tests see. */
export interface Origin {
  /** Tells one instance of an SDK from another: its library, its project and its device. */
  sender?: readonly unknown[];
  /** What else must be equal, beside the id and name, for the vendor to count two events once. */
  scope?: readonly unknown[];
  /** The SDK's own clock when the app tracked the event, whatever timestamp the app gave. */
  clock?: number;
  /** Orders events that have the same `clock`. */
  tiebreak?: string;
  /** How many events the SDK had tracked before this one. */
  counter?: number;
  /** By how many milliseconds a later event may get ahead of this one. Default: none. */
  reordering?: Reordering;
}

export interface Reordering {
  inBatch: number;
  acrossRequests: number;
}

/** A key that the checks of an event's fields skip. */
export const ORIGIN: unique symbol = Symbol('origin');

/** What a vendor's decoder makes of one record. */
export type VendorEvent = UncheckedEvent & { [ORIGIN]?: Origin };
