import type { BrowserContext } from '@playwright/test';
import { EXPLAIN, SETTLE, type LiveSource } from '@synode/testing/internal';
import type { CapturedEvent } from '@synode/trackers';
import type { Wanted } from '@synode/trackers/internal';
import { explainSilence, type SeenRequest } from './explain-silence.ts';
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

const CARRIERS = new Set(['fetch', 'xhr', 'ping', 'beacon', 'other']);

/** The test's view of a recorder. */
export function createAnalytics(
  context: BrowserContext,
  recorder: Recorder,
): Analytics & LiveSource {
  const startedLate = context.pages().some((page) => page.url() !== 'about:blank');
  const seen: SeenRequest[] = [];
  let cleared = 0;

  context.on('request', (request) => {
    const url = request.url();
    const type = request.resourceType();
    const isPixel = type === 'image' && url.includes('?');
    if (url.startsWith('http') && (CARRIERS.has(type) || isPixel))
      seen.push({ method: request.method(), url });
  });

  function explain(): string {
    if (recorder.events.length > 0) return '';
    if (cleared > 0)
      return `No analytics events were captured since clear(), which forgot ${cleared}.`;
    return explainSilence(recorder, seen, startedLate);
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
