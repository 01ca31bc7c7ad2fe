import type { Event } from '@synode/core';
import type { Tracker } from '@synode/trackers';
import { Capture } from '@synode/trackers/internal';
import { FaultScript } from './fault-script.ts';
import type { CollectedRequest, Rejection } from './types.ts';

/**
 * All that a collector knows between two resets. A request keeps the recording that it began in,
 * so one test's stragglers cannot land in the next test.
 */
export class Recording {
  readonly events: Event[] = [];
  readonly duplicates: Event[] = [];
  readonly rejected: Rejection[] = [];
  readonly requests: CollectedRequest[] = [];
  readonly faults = new FaultScript();
  /** The ids that have come to `url`. For the trackers, `capture` knows them. */
  readonly ids = new Set<string>();
  readonly capture: Capture;
  /** The first request that a tracker could not decode. Its SDK will have told nobody. */
  error: Error | undefined;
  /** For each delayed request, what drops it. */
  readonly delayed = new Set<() => void>();
  ended = false;
  /** Tells those who wait for events to look again. */
  readonly announce: () => void;

  constructor(trackers: readonly Tracker[], announce: () => void) {
    this.announce = announce;
    this.capture = new Capture(trackers);
  }

  /** Drops the delayed requests, so that no timer outlives the test. */
  end(): void {
    this.ended = true;
    for (const drop of this.delayed) drop();
  }
}
