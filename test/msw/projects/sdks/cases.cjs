// The same tests for Vitest and Jest. Each runner's file loads the modules in its own way.
const { once } = require('node:events');
const http = require('node:http');

module.exports = ({ test, expect, beforeEach, afterEach }, modules) => {
  const { Analytics, PostHog, segment, posthog, z } = modules;
  const { collect, defineJourney, generate, stream } = modules;
  const { createEventFeed, createMockApi, setupServer, startCollector } = modules;

  const order = { orderId: 'o-1', items: [{ sku: 'é🎉', price: 9.5 }] };
  const schema = z.strictObject({
    orderId: z.string(),
    items: z.array(z.strictObject({ sku: z.string(), price: z.number() })),
  });
  const visit = defineJourney({ id: 'visit', steps: [{ event: 'purchase', payload: order }] });

  // Every SDK is pointed at this stand-in for its vendor, which must hear nothing.
  let vendor, host, leaked, close;
  beforeEach(async () => {
    leaked = [];
    vendor = http.createServer((request, response) =>
      response.end(String(leaked.push(request.url))),
    );
    await once(vendor.listen(0, '127.0.0.1'), 'listening');
    host = `http://127.0.0.1:${vendor.address().port}`;
  });
  afterEach(() => {
    globalThis.setTimeout = setTimeout;
    close();
    vendor.close().closeAllConnections();
    expect(leaked).toEqual([]);
  });

  // The SDKs wait 1 to 4 s before a retry, and Segment has no option for it. Time-outs are longer.
  const { setTimeout } = globalThis;
  function skipBackoff() {
    globalThis.setTimeout = (task, ms, ...rest) =>
      setTimeout(task, ms > 1000 && ms <= 4000 ? 0 : ms, ...rest);
  }

  function start(options) {
    const trackers = [segment({ hosts: [host] }), posthog({ hosts: [host] })];
    const collector = startCollector({ trackers, ...options });
    ({ close } = collector);
    return collector;
  }

  const sdks = {
    async segment(properties) {
      const analytics = new Analytics({ writeKey: 'key', host });
      analytics.identify({ userId: 'u-1', traits: { plan: 'pro' } });
      analytics.track({ userId: 'u-1', event: 'purchase', properties });
      await analytics.closeAndFlush();
    },
    async posthog(properties) {
      // With these limits, an answer that stalls the SDK fails the test and does not just slow it.
      const client = new PostHog('phc_key', { host, requestTimeout: 600_000 });
      client.identify({ distinctId: 'u-1', properties: { plan: 'pro' } });
      client.capture({ distinctId: 'u-1', event: 'purchase', properties });
      await client.shutdown(600_000);
    },
  };

  for (const [name, send] of Object.entries(sdks)) {
    test(`${name}: events come out as the app passed them`, async () => {
      const collector = start();
      await send(order);
      const common = { vendor: name, userId: 'u-1', timestamp: expect.any(Date) };
      const ofKind = (kind) => collector.events.filter((event) => event.kind === kind);
      expect(ofKind('identify')).toMatchObject([{ ...common, payload: { plan: 'pro' } }]);
      expect(ofKind('track')).toMatchObject([{ ...common, name: 'purchase' }]);
      expect((await collector.waitFor('purchase')).payload).toStrictEqual(order);
      expect(collector).toPassSchema({ purchase: schema });
    });

    test(`${name}: a retry is not lost, and a resend counts once`, async () => {
      const collector = start();
      skipBackoff();
      collector.fail({ status: 503 });
      collector.fail({ networkError: true, afterAccept: true });
      await send(order);
      expect(collector.requests.slice(0, 3).map(({ status }) => status)).toEqual([503, 0, 200]);
      expect(collector.events).toHaveLength(2);
      expect(collector.duplicates).toEqual(collector.requests[1].events);
    });

    test(`${name}: an event that fails its schema is set aside`, async () => {
      const collector = start({ eventSchema: { purchase: schema } });
      await send({ ...order, orderId: 1 });
      expect(collector.events.map(({ kind }) => kind)).toEqual(['identify']);
      expect(collector.rejected).toMatchObject([{ issues: [{ path: ['orderId'] }] }]);
    });
  }

  test('a run reaches the collector through faults', async () => {
    const collector = start({ url: `${host}/ingest` });
    collector.fail({ status: 503, times: 2 });
    const run = { users: 5, seed: 1 };
    await generate(visit, { ...run, adapter: collector.adapter({ batchSize: 2, gzip: true }) });
    expect(collector.events).toStrictEqual(collect(visit, run));
  });

  test('a mock API and a live feed are served', async () => {
    const events = collect(visit, { users: 2, seed: 1 });
    const api = createMockApi({ baseUrl: host, resources: { events } });
    let feed;
    const source = () => (feed = stream(visit, { users: Infinity, seed: 1 }));
    const server = setupServer(...api.handlers, createEventFeed(`${host}/live`, source));
    server.listen();
    close = () => server.close();

    await fetch(`${host}/events/${events[0].id}`, { method: 'DELETE' });
    await fetch(`${host}/events/${events[1].id}`, { method: 'PATCH', body: '{"payload":{}}' });
    expect(api.rows('events')).toStrictEqual([{ ...events[1], payload: {} }]);
    api.reset();
    expect(api.rows('events')).toStrictEqual(events);

    const reader = (await fetch(`${host}/live`)).body.getReader();
    expect(new TextDecoder().decode((await reader.read()).value)).toContain('"name":"purchase"');
    await reader.cancel();
    while (!(await feed.next()).done);
  });

  test('a feed ends when a node:http client leaves', async () => {
    let over;
    const source = ({ signal }) => {
      over = once(signal, 'abort');
      return stream(visit, { users: Infinity, seed: 1, pacing: { mode: 'fixed', delayMs: 5 } });
    };
    const server = setupServer(createEventFeed(`${host}/live`, source));
    server.listen();
    close = () => server.close();

    const [response] = await once(http.get(`${host}/live`), 'response');
    expect(String(await once(response, 'data'))).toContain('"name":"purchase"');
    response.destroy();
    await over;
  });
};
