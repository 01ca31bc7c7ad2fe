import type { Event } from '@synode/core';
import { SynodeError } from '@synode/core/internal/diagnostics';
import type { CapturedEvent } from '@synode/trackers';
import { isAnyServerListening } from '../private-hooks.ts';
import { openCollector } from './create-collector.ts';
import type { Collector, CollectorOptions, TrackersOnly } from './types.ts';
import * as msw from 'msw/node';

/** A collector that is intercepting this process's requests. */
export interface StartedCollector<E extends Event = Event> extends Collector<E> {
  /** Stops intercepting. What was recorded stays readable, and a second call does nothing. */
  readonly close: () => void;
}

// msw 3 renamed the option, and each version ignores the other's name.
const LISTEN = { onUnhandledRequest: 'bypass', onUnhandledFrame: 'bypass' } as const;

// Of two msw servers in a process only the later gets requests, so open collectors share one.
const open = new Set<Collector>();
let server: ReturnType<typeof msw.setupServer> | undefined;

function serveOpenCollectors(): void {
  if (open.size === 0) {
    server?.close();
    server = undefined;
    return;
  }
  if (!server) {
    server = msw.setupServer();
    server.listen(LISTEN);
  }
  server.resetHandlers(...[...open].reverse().flatMap(({ handlers }) => handlers));
}

/**
 * `createCollector` with an msw server of its own, for tests that have none. Requests that are not
 * the collector's go on to the network.
 *
 * @example
 * ```ts
 * import { generate } from '@synode/core';
 * import { shop } from '@synode/fixtures';
 * import { startCollector } from '@synode/msw/node';
 *
 * const collector = startCollector({ url: 'http://localhost/ingest' });
 * collector.fail({ status: 503, times: 2 });
 *
 * await generate(shop.journeys, { users: 5, adapter: collector.adapter() });
 * console.log(collector.events.length);
 * collector.close();
 * ```
 */
export function startCollector(options: TrackersOnly): StartedCollector<CapturedEvent>;
export function startCollector<E extends Event = Event>(
  options: CollectorOptions,
): StartedCollector<E>;
export function startCollector(options: CollectorOptions): unknown {
  const { collector, end } = openCollector('startCollector', options);
  if (!server && isAnyServerListening(msw)) {
    throw new SynodeError(
      'startCollector: an msw server is already listening, and a second would send its requests ' +
        'to the network. Add a collector to it: server.use(...createCollector(options).handlers).',
    );
  }
  open.add(collector);
  serveOpenCollectors();
  return Object.assign(collector, {
    close() {
      end();
      if (open.delete(collector)) serveOpenCollectors();
    },
  });
}
