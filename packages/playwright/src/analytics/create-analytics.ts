import { EXPLAIN, SETTLE, type LiveSource } from '@synode/testing/internal';
import type { CapturedEvent } from '@synode/trackers';
import type { Wanted } from '@synode/trackers/internal';
import { explainSilence } from './explain-silence.ts';
import type { Recorder } from './recorder.ts';
import { settler } from './settler.ts';
import { waitFor, type WaitOptions } from './wait-for.ts';

/** What the test's pages have sent to analytics vendors. Matchers on it retry. */
export interface Analytics {
  /** The events so far, in the order that they happened. */
  readonly events: CapturedEvent[];
  /** The first event with this name, or that passes this test. Earlier events count. */
  waitFor(
    wanted: string | ((event: CapturedEvent) => boolean),
    options?: WaitOptions,
  ): Promise<CapturedEvent>;
  /** All the events, once there are at least `count`. */
  waitFor(count: number, options?: WaitOptions): Promise<CapturedEvent[]>;
  /** Forgets the events so far. One that an SDK sends again stays forgotten. */
  clear(): void;
}

/** The test's view of a recorder. */
export function createAnalytics(recorder: Recorder): Analytics & LiveSource {
  let cleared = 0;

  function explain(): string {
    recorder.throwIfFailed();
    if (recorder.events.length > 0) return '';
    if (cleared > 0)
      return `No analytics events were captured since clear(), which forgot ${cleared}.`;
    return explainSilence(recorder);
  }

  return {
    get events() {
      return recorder.events;
    },
    waitFor: ((wanted: Wanted<CapturedEvent>, options?: WaitOptions) =>
      waitFor(recorder, explain, wanted, options)) as Analytics['waitFor'],
    clear() {
      cleared += recorder.events.length;
      recorder.clear();
    },
    [SETTLE]: settler(recorder),
    [EXPLAIN]: explain,
  };
}
