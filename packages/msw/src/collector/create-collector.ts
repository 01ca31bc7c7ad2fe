import type { Event } from '@synode/core';
import { checkOptions, rules, SynodeError } from '@synode/core/internal/diagnostics';
import { eventReader } from '@synode/core/internal/events';
import type { CapturedEvent } from '@synode/trackers';
import {
  createSchemaFilter,
  trackersRule,
  watchDataLayers,
  withCors,
} from '@synode/trackers/internal';
import { http, type HttpResponseResolver } from 'msw';
import { toPath, urlRule } from '../url.ts';
import { adapterFor } from './adapter-for.ts';
import { trackerDelivery, urlDelivery } from './deliveries.ts';
import { receive } from './receive.ts';
import { Recording } from './recording.ts';
import type { Collector, CollectorOptions, TrackersOnly } from './types.ts';
import { waiting } from './waiting.ts';

const OPTIONS = {
  url: urlRule,
  fields: rules.object,
  trackers: trackersRule,
  eventSchema: rules.anything,
};

/**
 * Makes msw handlers that record the events sent to `url`, or by the SDKs of `trackers`.
 *
 * @example
 * ```ts
 * import { createCollector } from '@synode/msw';
 * import { setupServer } from 'msw/node';
 *
 * const collector = createCollector({ url: 'http://localhost/ingest' });
 * const server = setupServer(...collector.handlers);
 * server.listen();
 *
 * await fetch('http://localhost/ingest', { method: 'POST', body: '{ "name": "sign_up" }' });
 * console.log(await collector.waitFor('sign_up'));
 * server.close();
 * ```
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
  if (url === undefined && trackers.length === 0) {
    throw new SynodeError(
      `${owner}: there is nothing to listen for. Pass url, or trackers such as [segment()].`,
    );
  }
  if (url === undefined && options.fields) {
    throw new SynodeError(
      `${owner}: fields applies to what is sent to url. For a tracker, use its map option.`,
    );
  }
  const read = eventReader(owner, options.fields);
  const filter = createSchemaFilter(owner, options.eventSchema);
  const listeners = new Set<() => void>();
  const newRecording = (): Recording =>
    new Recording(trackers, filter, () => {
      for (const listener of listeners) listener();
    });
  let recording = newRecording();
  const layers = watchDataLayers(trackers, () => recording.capture);

  /** The recording, with any data layer entry that was added in a way that no hook can see. */
  function current(): Recording {
    for (const layer of layers) layer.sync();
    return recording;
  }

  const handlers = recording.capture.trackers.map((tracker) =>
    http.all(
      ({ request }) => tracker.matches(request.url),
      ({ request }) => receive(request, recording, trackerDelivery(request, recording, tracker)),
    ),
  );
  if (url !== undefined) {
    const ingest: HttpResponseResolver = ({ request }) =>
      receive(request, recording, urlDelivery(request, recording, read));
    const path = toPath(url);
    handlers.unshift(
      http.post(path, ingest),
      http.put(path, ingest),
      http.options(path, ({ request }) => withCors(request, new Response(null, { status: 204 }))),
    );
  }

  const collector: Collector = {
    handlers,
    get events() {
      const { capture } = current();
      capture.throwIfFailed();
      return capture.log.events;
    },
    get requests() {
      return recording.requests;
    },
    get rejected() {
      return current().rejected;
    },
    get duplicates() {
      return recording.capture.log.duplicates;
    },
    adapter: (adapterOptions) => adapterFor(url, adapterOptions),
    fail(fault = {}) {
      recording.faults.add(fault);
    },
    ...waiting(current, listeners),
    reset() {
      current().end();
      recording = newRecording();
    },
  };
  return {
    collector,
    end() {
      for (const layer of layers.splice(0)) layer.stop();
      recording.end();
    },
  };
}
