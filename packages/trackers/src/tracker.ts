import { rules, SynodeError, type Rule } from '@synode/core/internal';
import type { CapturedEvent } from './captured-event.ts';

/** Reads the requests of one analytics SDK, and answers them in its vendor's place. */
export interface NetworkTracker {
  readonly vendor: string;
  /** The longest that the SDK holds an event before it sends it, in milliseconds. */
  readonly flushDelay: number;
  /** `matches` in a form that can be sent into a page. A tracker that matches by function has none. */
  readonly pattern: RegExp | undefined;
  /** Whether this tracker answers the URL. */
  readonly matches: (url: string | URL) => boolean;
  /** The events in a request, which stays readable. Rejects if they cannot be decoded. */
  readonly decode: (request: Request) => Promise<CapturedEvent[]>;
  /** The answer that keeps the SDK from retrying. */
  readonly reply: (request: Request) => Response | Promise<Response>;
}

/** Reads what a page pushes onto a global array. */
export interface DataLayerTracker {
  readonly vendor: string;
  /** The array's name on `window`. */
  readonly global: string;
  /** The events in one pushed value. */
  readonly decodeEntry: (entry: unknown) => CapturedEvent[];
}

/** What `segment()`, `dataLayer()`, `defineTracker()` and the like return. */
export type Tracker = NetworkTracker | DataLayerTracker;

const MARK = Symbol.for('synode.tracker');

/**
 * Puts a tracker's fields on a function. Playwright takes a list whose second item is an object for
 * a `[value, options]` pair, so `test.use({ trackers: [a, b] })` would lose plain objects.
 */
export function asTracker<T extends Tracker>(fields: T): T {
  const misuse = (): never => {
    throw new SynodeError(`trackers must be an array. Put the ${fields.vendor} tracker in one.`);
  };
  return Object.assign(misuse, fields, { [MARK]: true });
}

/** What a `trackers` option must be. */
export const trackersRule: Rule = rules.listOf(
  rules.custom(
    'a tracker, such as segment() or what defineTracker() returns',
    (value) => typeof value === 'function' && MARK in value,
  ),
);

export function isNetworkTracker(tracker: Tracker): tracker is NetworkTracker {
  return 'matches' in tracker;
}
