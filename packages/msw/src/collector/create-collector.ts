import type { Event } from '@synode/core';
import { checkOptions, rules, SynodeError } from '@synode/core/internal';
import type { CapturedEvent } from '@synode/trackers';
import { trackersRule, type Wanted, withCors } from '@synode/trackers/internal';
import { http, type HttpResponseResolver } from 'msw';
import { toPath } from '../to-path.ts';
import { urlRule } from '../url-rule.ts';
import { adapterFor } from './adapter-for.ts';
import { receive } from './receive.ts';
import { Recording } from './recording.ts';
import { createScreen } from './screen.ts';
import { trackerDelivery } from './tracker-delivery.ts';
import type { Collector, CollectorOptions, TrackersOnly, WaitOptions } from './types.ts';
import { urlDelivery } from './url-delivery.ts';
import { waitFor } from './wait-for.ts';

const OPTIONS = { url: urlRule, trackers: trackersRule, eventSchema: rules.anything };

/**
 * Makes msw handlers that record the events sent to `url`, or by the SDKs of `trackers`.
 *
 * @example
 * const collector = createCollector({ url: 'http://localhost/ingest' });
 * server.use(...collector.handlers);
 */
export function createCollector(options: TrackersOnly): Collector<CapturedEvent>;
export function createCollector<E extends Event = Event>(options: CollectorOptions): Collector<E>;
export function createCollector(options: CollectorOptions): unknown {
  return openCollector('createCollector', options).collector;
}

/** A collector, and a way to drop its delayed requests while it keeps what it has recorded. */
export function openCollector(
  owner: string,
  options: CollectorOptions,
): { collector: Collector; end: () => void } {
  checkOptions(owner, options, OPTIONS);
  const { url, trackers = [] } = options;
  const screen = createScreen(owner, options.eventSchema);
  const watchers = new Set<() => void>();
  const begin = (): Recording =>
    new Recording(trackers, () => {
      for (const watcher of watchers) watcher();
    });
  let recording = begin();

  const handlers = recording.capture.trackers.map((tracker) =>
    http.all(
      ({ request }) => tracker.matches(request.url),
      ({ request }) =>
        receive(request, recording, trackerDelivery(request, recording, screen, tracker)),
    ),
  );
  if (url !== undefined) {
    const ingest: HttpResponseResolver = ({ request }) =>
      receive(request, recording, urlDelivery(request, recording, screen));
    const path = toPath(url);
    handlers.unshift(
      http.post(path, ingest),
      http.put(path, ingest),
      http.options(path, ({ request }) => withCors(request, new Response(null, { status: 204 }))),
    );
  }
  if (handlers.length === 0) {
    throw new SynodeError(
      `${owner}: there is nothing to listen for. Pass url, or trackers such as [segment()].`,
    );
  }

  const collector: Collector = {
    handlers,
    get events() {
      if (recording.error) throw recording.error;
      return recording.events;
    },
    get requests() {
      return recording.requests;
    },
    get rejected() {
      return recording.rejected;
    },
    get duplicates() {
      return recording.duplicates;
    },
    adapter: (adapterOptions) => adapterFor(url, adapterOptions),
    fail(fault = {}) {
      recording.faults.add(fault);
    },
    waitFor: ((wanted: Wanted, waitOptions?: WaitOptions) =>
      waitFor(() => recording, watchers, wanted, waitOptions)) as Collector['waitFor'],
    reset() {
      recording.end();
      recording = begin();
    },
  };
  return {
    collector,
    end() {
      recording.end();
    },
  };
}
