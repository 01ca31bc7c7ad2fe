import { collect, defineJourney, generate, stream } from '@synode/core';
import { createCollector, createEventFeed, createMockApi } from '@synode/msw';
import { setupWorker } from 'msw/browser';

const visit = defineJourney({ id: 'visit', steps: [{ event: 'a' }, { event: 'b' }] });
const run = { users: 2, seed: 1 };
const events = collect(visit, run);
const worker = setupWorker();

function open(url, source) {
  worker.use(createEventFeed(url, source));
  return new EventSource(url);
}

globalThis.started = worker.start().then(() => events);

globalThis.cases = {
  async collector() {
    const collector = createCollector({ url: '/ingest' });
    worker.use(...collector.handlers);
    collector.fail({ networkError: true, afterAccept: true });
    await generate(visit, { ...run, adapter: collector.adapter({ batchSize: 4, gzip: true }) });
    return [collector.events, collector.duplicates];
  },

  async mockApi() {
    worker.use(...createMockApi({ baseUrl: '/api', resources: { events } }).handlers);
    const response = await fetch('/api/events?name=b&limit=1');
    return [response.headers.get('X-Total-Count'), (await response.json())[0].id];
  },

  /** Resolves when the feed has ended, and the usual 3 s until a reconnection have passed. */
  finiteFeed() {
    const client = open('/finite', () => events);
    const ids = [];
    client.onmessage = ({ data }) => ids.push(JSON.parse(data).id);
    return new Promise((resolve) => {
      client.onerror = () => setTimeout(resolve, 4000, ids);
    });
  },

  /** Resolves once the source has noticed that the client left. */
  endlessFeed: () =>
    new Promise((resolve) => {
      const client = open('/endless', ({ signal }) => {
        signal.onabort = () => resolve('ended');
        return stream(visit, { users: Infinity, pacing: { mode: 'fixed', delayMs: 10 } });
      });
      client.onmessage = () => client.close();
    }),
};
