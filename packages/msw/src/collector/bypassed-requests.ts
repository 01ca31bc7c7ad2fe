// An SDK that saves `fetch` as it loads, as posthog-js does, is not intercepted by an msw server
// that starts later. Its events go to the vendor, and a collector would conclude that none was sent.
import { isNode, realTime } from '@synode/core/internal/utils';
import { type Capture, countedLines, protocolOf } from '@synode/trackers/internal';
import { toPath } from '../url.ts';

/** msw 3 intercepts below Node's fetch, so a request that it handles is reported too, just before. */
const ARRIVAL_MS = 250;

interface UndiciRequest {
  origin: string | URL;
  path: string;
  method: string;
}

type Listener = (message: { request: UndiciRequest }) => void;

/**
 * Subscribes for as long as the listener is alive. It is compiled outside the test's sandbox, which
 * a subscription would otherwise keep in memory: a collector that is never closed cannot end it.
 */
const SUBSCRIBE_WEAKLY = `(channel, listener) => {
  const ref = new WeakRef(listener);
  listener = undefined;
  const forward = (message) => (ref.deref() ? ref.deref()(message) : channel.unsubscribe(forward));
  channel.subscribe(forward);
}`;

/** Notes the requests with events that Node's own `fetch` sends to a tracker's URL. */
export class BypassedRequests {
  readonly #seen: { url: string; method: string; at: number }[] = [];
  readonly #listener: Listener;

  constructor(capture: Capture, isOver: () => boolean) {
    this.#listener = ({ request: { origin, path, method } }) => {
      const request = { url: String(origin).replace(/\/$/, '') + path, method };
      const tracker = isOver() ? undefined : capture.trackerFor(request.url);
      if (!tracker || protocolOf(tracker).purposeOf(request) !== 'events') return;
      this.#seen.push({ ...request, at: realTime.now() });
    };
    if (!isNode || capture.trackers.length === 0) return;
    const subscribe = process.getBuiltinModule('node:vm').runInThisContext(SUBSCRIBE_WEAKLY) as (
      channel: object,
      listener: Listener,
    ) => void;
    subscribe(
      process.getBuiltinModule('node:diagnostics_channel').channel('undici:request:create'),
      this.#listener,
    );
  }

  /** Those that are not among the `arrived` URLs, as lines of a message. */
  explain(arrived: readonly { url: string }[]): string[] {
    if (this.#seen.length === 0) return [];
    const urls = new Set(arrived.map(({ url }) => toPath(url)));
    const missed = this.#seen.filter(
      ({ url, at }) => !urls.has(toPath(url)) && realTime.now() - at > ARRIVAL_MS,
    );
    if (missed.length === 0) return [];
    return [
      'These went to the network, and not to the collector. An SDK may save `fetch` as it loads, so ' +
        'start msw before the SDK is imported, as at the top level of a setup file:',
      ...countedLines(missed.map(({ method, url }) => `${method} ${toPath(url)}`)),
    ];
  }
}
