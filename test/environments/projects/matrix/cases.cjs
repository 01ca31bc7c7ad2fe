// The same tests for every runner, environment, pool and kind of timer.
const { createHash } = require('node:crypto');
const { access, mkdtempSync, readFileSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { Writable } = require('node:stream');
const fileCases = require('./file-cases.cjs');
const { realNow, realSleep, rejection, startEndpoint } = require('./support.cjs');

module.exports = function cases(runner, api) {
  const { afterAll, afterEach, beforeAll, clock, describe, environment, expect, fake, test } =
    runner;
  const { z } = api;

  const checkout = api.defineJourney({
    id: 'checkout',
    timeSpan: 1000,
    steps: [
      { event: 'view', payload: { sku: 'é-1', tags: ['new'] } },
      { event: 'buy', dropOff: 0.5, payload: ({ random }) => ({ total: random.int(5, 400) }) },
    ],
  });
  const schemas = { view: z.object({ sku: z.string() }), buy: z.object({ total: z.number() }) };
  const run = { users: 20, seed: 1 };
  const events = api.collect(checkout, run);
  const ids = events.map(({ id }) => id);
  const json = (value) => JSON.parse(JSON.stringify(value));
  const lines = (text) =>
    text
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  const write = (adapter, options) => api.generate(checkout, { ...run, ...options, adapter });

  const cleanups = [];
  afterEach(() => cleanups.splice(0).forEach((cleanup) => cleanup()));

  /** Waits for `work`, and moves a fake clock in small steps meanwhile. */
  async function advancing(work) {
    let isOver = !fake;
    const over = work.finally(() => (isOver = true));
    over.catch(() => {});
    while (!isOver) await Promise.all([clock.advanceTimersByTimeAsync(10), realSleep(1)]);
    return over;
  }

  test('the environment and the timers are those of the cell', () => {
    const agent = typeof document === 'undefined' ? 'node' : window.navigator.userAgent;
    expect(agent.toLowerCase()).toContain(environment.replace('-', ''));
    expect('clock' in setTimeout).toBe(fake);
  });

  test('a planted failure fails the test', () => {
    expect(events).toContainEvent('refund');
  });

  describe('files', () => fileCases(runner, api));

  test('a learned journey has the payloads of its log', () => {
    const steps = [{ event: 'paid', payload: { plan: 'pro', items: [{ count: 2 }] } }];
    const log = api.collect(api.defineJourney({ id: 'paying', steps }), { users: 12, seed: 1 });
    const [event] = api.collect(api.learn(log).journey, { seed: 1 });
    expect(event.payload).toEqual(steps[0].payload);
  });

  describe('adapters', () => {
    function folder() {
      const path = mkdtempSync(join(tmpdir(), 'synode-environments-'));
      cleanups.push(() => rmSync(path, { recursive: true }));
      return path;
    }
    async function endpoint(statuses) {
      const server = await startEndpoint(statuses);
      cleanups.push(server.close);
      return server;
    }

    test('memory, callback and composite', async () => {
      const [memory, called] = [new api.InMemoryAdapter(), []];
      const callback = new api.CallbackAdapter(async (event) => called.push(event));
      await write(new api.CompositeAdapter([memory, callback]));
      expect([memory.events, called]).toEqual([events, events]);

      const broken = new api.CallbackAdapter(() => Promise.reject(new Error('planted')));
      const error = await rejection(write(new api.CompositeAdapter([broken, broken])));
      expect(error.errors).toHaveLength(2);
    });

    test('console', async () => {
      let text = '';
      const spies = [
        clock.spyOn(console, 'log').mockImplementation((line) => (text += line)),
        clock.spyOn(process.stdout, 'write').mockImplementation((line) => !!(text += line)),
      ];
      await write(new api.ConsoleAdapter()).finally(() => spies.forEach((it) => it.mockRestore()));
      expect(text.match(/(?<="id": ")[^"]+/g)).toEqual(ids);
    });

    test('file', async () => {
      const many = { users: 300 };
      const all = api.collect(checkout, { ...run, ...many });
      const path = join(folder(), 'events');
      const read = async (format) => {
        await write(new api.FileAdapter({ path, format }), many);
        return readFileSync(path, 'utf8');
      };
      expect(lines(await read('jsonl'))).toEqual(json(all));
      expect(JSON.parse(await read('json'))).toEqual(json(all));
      expect((await read('csv')).match(/^[\da-f-]{36}/gm)).toEqual(all.map(({ id }) => id));

      const unwritable = new api.FileAdapter({ path: join(path, 'inside'), format: 'jsonl' });
      expect(await rejection(write(unwritable))).toBeInstanceOf(api.SynodeError);
    });

    test('stream', async () => {
      const read = async (format, failure) => {
        let text = '';
        const sink = new Writable({
          highWaterMark: 256,
          write(chunk, _, done) {
            text += chunk;
            void Promise.resolve(failure).then(done);
          },
        });
        await write(new api.StreamAdapter(sink, { format }));
        return text;
      };
      expect(lines(await read('jsonl'))).toEqual(json(events));
      expect(JSON.parse(await read('json'))).toEqual(json(events));
      await expect(read('jsonl', new Error('planted'))).rejects.toThrow('planted');
    });

    for (const gzip of [false, true]) {
      test(`http, gzip: ${gzip}`, async () => {
        const { origin, ids: received } = await endpoint();
        await write(new api.HttpAdapter({ url: origin, batchSize: 10, gzip }));
        expect([...received]).toEqual(ids);
      });

      test(`http retries, gzip: ${gzip}`, async () => {
        const { origin, ids: received } = await endpoint([503, 200, 408]);
        const writing = write(
          new api.HttpAdapter({ url: origin, batchSize: 10, retryDelay: 5, gzip }),
        );
        await Promise.all([writing, fake && clock.runAllTimersAsync()]);
        expect([...received]).toEqual(ids);
      });
    }

    test("http, with the environment's own kinds of body", async () => {
      const { origin, bodies } = await endpoint();
      const send = (body) => {
        const options = { url: `${origin}/raw`, batchSize: 100, transform: () => body };
        // jsdom reads a Blob from a timer.
        return advancing(write(new api.HttpAdapter({ ...options, timeout: 600_000 })));
      };
      const form = new FormData();
      form.append('a', 'b c');
      await send(new TextEncoder().encode('bytes'));
      await send(new Blob(['a,b'], { type: 'text/csv' }));
      await send(new URLSearchParams({ a: 'b c' }));
      await send(form);
      expect(bodies).toEqual([
        'application/octet-stream bytes',
        'text/csv a,b',
        expect.stringMatching(/^application\/x-www-form-urlencoded.* a=b\+c$/),
        expect.stringMatching(/^multipart\/form-data;.*name="a"\s+b c\s/s),
      ]);

      form.append('file', new Blob(['contents']));
      const outcome = await send(form).then(
        () => bodies.at(-1),
        ({ message }) => message,
      );
      expect(outcome).toContain(environment === 'jsdom' ? "jsdom's FormData" : 'contents');
    });

    test('a header is refused only where fetch would drop it', () => {
      const create = () =>
        new api.HttpAdapter({ url: 'http://127.0.0.1', headers: { Cookie: 'a=b' } });
      if (environment === 'happy-dom') expect(create).toThrow('would be dropped');
      else expect(create).not.toThrow();
    });

    test('http failures', async () => {
      const { origin, close } = await endpoint([400]);
      const options = { url: `${origin}/secret`, batchSize: 100, maxRetries: 0 };
      const refused = await rejection(write(new api.HttpAdapter(options)));
      expect([refused.status, refused.responseBody]).toEqual([400, 'answered']);
      expect(refused.undelivered).toEqual(events);

      close();
      const { message, cause } = await rejection(write(new api.HttpAdapter(options)));
      expect(message).toContain('could not deliver');
      expect(message + cause.message + cause.stack).not.toContain('secret');
    });
  });

  describe('msw', () => {
    const origin = 'http://127.0.0.1:3000';
    const url = `${origin}/ingest`;
    const server = api.setupServer();
    beforeAll(() => server.listen({ onUnhandledRequest: 'error', onUnhandledFrame: 'error' }));
    afterAll(() => server.close());

    function collectorOf(options = { url }) {
      const collector = api.createCollector(options);
      server.resetHandlers(...collector.handlers);
      cleanups.push(collector.reset);
      return collector;
    }

    for (const gzip of [false, true]) {
      test(`a collector gets what its adapter sends, gzip: ${gzip}`, async () => {
        const collector = collectorOf();
        const waiting = collector.waitFor('buy', { timeout: 0 });
        await write(collector.adapter({ batchSize: 10, gzip }));
        expect(json(await waiting)).toEqual(json(events.find(({ name }) => name === 'buy')));
        expect(json(collector.events)).toEqual(json(events));
        expect(collector).toMatchEvents(events);
        expect(() => expect(collector).toMatchEvents(events.slice(1))).toThrow('toMatchEvents');
      });
    }

    test('a collector rejects what fails its schema', async () => {
      const collector = collectorOf({ url, eventSchema: { view: schemas.buy } });
      const error = await rejection(write(collector.adapter()));
      expect(error.status).toBe(422);
      expect(collector.rejected[0].reason).toContain('total');
    });

    test('a collector plays faults and delays', async () => {
      const collector = collectorOf();
      collector.fail({ status: 503, delay: 30 });
      collector.fail({ networkError: true });
      collector.fail({ status: 500, afterAccept: true });
      await advancing(write(collector.adapter({ batchSize: 100, timeout: 600_000 })));
      expect(collector.requests.map(({ status }) => status)).toEqual([503, 0, 500, 200]);
      expect(collector.events).toHaveLength(events.length);
      expect(() => expect(collector).toHaveUniqueIds()).toThrow('toHaveUniqueIds');
    });

    test('an adapter survives faults and delays when all timers are run', async () => {
      const collector = collectorOf();
      collector.fail({ status: 503, times: 2 });
      collector.fail({ delay: 30 });
      const writing = write(collector.adapter({ batchSize: 10, gzip: true, maxRetries: 9 }));
      await Promise.all([writing, fake && clock.runAllTimersAsync()]);
      expect(collector.events.map(({ id }) => id)).toEqual(ids);
    });

    test('an adapter times out on a collector that never answers', async () => {
      const collector = collectorOf();
      collector.fail({ delay: Infinity });
      const writing = write(collector.adapter({ timeout: 50, maxRetries: 0 }));
      await expect(advancing(writing)).rejects.toThrow('No response came within 50 ms');
    });

    test('waitFor gives up in real time, whatever a fake clock does', async () => {
      const started = realNow();
      const waiting = rejection(collectorOf().waitFor('never', { timeout: 100 }));
      if (fake) clock.advanceTimersByTime(60_000);
      expect((await waiting).message).toContain('"never"');
      expect(realNow() - started).toBeGreaterThan(90);
    });

    test("a collector decodes a tracker's requests", async () => {
      const collector = collectorOf({ trackers: [api.segment({ hosts: [origin] })] });
      const body = (event) =>
        JSON.stringify({ type: 'track', event, userId: 'u1', properties: { total: 5 } });
      await fetch(`${origin}/v1/t`, { method: 'POST', body: body('by fetch') });
      if (environment !== 'node') {
        const request = new XMLHttpRequest();
        request.open('POST', `${origin}/v1/t`);
        request.send(body('by XHR'));
        // msw's XHR uses queueMicrotask, which Jest fakes.
        expect((await advancing(collector.waitFor('by XHR'))).userId).toBe('u1');
      }
      expect(collector).toContainEvent('by fetch', { total: 5 });
      expect(() => expect(collector).toContainEvent('by fetch', { total: 6 })).toThrow('total');
    });

    test('a collector captures the data layer', async () => {
      const collector = collectorOf({ trackers: [api.dataLayer()] });
      await expect(collector).toHaveNoEvents();
      const page = environment === 'node' ? globalThis : window;
      (page.dataLayer ??= []).push({ event: 'sign_up', plan: 'pro' });
      await collector.settled();
      expect(collector).toContainEvent('sign_up', { plan: 'pro' }, { times: 1 });
      await expect(async () => expect(collector).toHaveNoEvents()).rejects.toThrow('sign_up');
    });

    test('the mock API', async () => {
      const rows = [
        { id: 1, price: 9 },
        { id: 2, price: 5 },
      ];
      const mock = api.createMockApi({ baseUrl: origin, resources: { rows } });
      server.resetHandlers(...mock.handlers);
      const made = await fetch(`${origin}/rows`, { method: 'POST', body: '{"price":7}' });
      expect(made.status).toBe(201);
      const listed = await fetch(`${origin}/rows?sort=price`);
      expect(listed.headers.get('x-total-count')).toBe('3');
      expect((await listed.json()).map(({ id }) => id)).toEqual([2, 3, 1]);
      expect((await fetch(`${origin}/rows/9`)).status).toBe(404);
    });

    test('a finite feed', async () => {
      server.resetHandlers(api.createEventFeed(url, () => events, { format: 'ndjson' }));
      expect(lines(await (await fetch(url)).text())).toEqual(json(events));
    });

    test('an endless feed ends when its client leaves', async () => {
      let signal;
      const source = (client) => {
        ({ signal } = client);
        return api.stream(checkout, { users: Infinity, seed: 1 });
      };
      server.resetHandlers(api.createEventFeed(url, source));
      const reader = (await fetch(url)).body.getReader();
      expect(new TextDecoder().decode((await reader.read()).value)).toContain(`id: ${ids[0]}\n`);
      await reader.cancel();
      expect(signal.aborted).toBe(true);
    });
  });

  describe('runs and checks', () => {
    async function drain(iterable) {
      const all = [];
      for await (const event of iterable) all.push(event);
      return all;
    }

    test('a stream, unpaced and paced', async (synode) => {
      const options = { ...run, concurrency: 5 };
      const unpaced = await drain(synode.stream(checkout, options));
      expect(unpaced.map(({ id }) => id).sort()).toEqual([...ids].sort());
      expect(unpaced).toBeChronological();

      const before = Date.now();
      const pacing = { mode: 'fixed', delayMs: 2 };
      expect(await advancing(drain(synode.stream(checkout, { ...options, pacing })))).toEqual(
        unpaced,
      );
      expect(Date.now() - before).toBeGreaterThanOrEqual(events.length);
    });

    test('an endless stream lets I/O run, and so a signal can end it', async (synode) => {
      const controller = new AbortController();
      access(tmpdir(), () => controller.abort());
      const endless = synode.stream(checkout, { users: Infinity, signal: controller.signal });
      for await (const event of endless) void event;
      expect(controller.signal.aborted).toBe(true);
    });

    test('check passes, shrinks, and keeps to its budget', async (synode) => {
      await synode.check(checkout, run, (all) => expect(all).toPassSchema(schemas));
      const noBuys = (all) => expect(all.filter(({ name }) => name === 'buy')).toHaveLength(0);
      const error = await rejection(
        synode.check(checkout, { ...run, timeBudget: Infinity }, noBuys),
      );
      expect(error.events.map(({ name }) => name)).toEqual(['view', 'buy']);

      const hangs = (all) => (all.length < events.length ? new Promise(() => {}) : noBuys(all));
      const stopped = await rejection(synode.check(checkout, { ...run, timeBudget: 20 }, hangs));
      expect(stopped.events).toHaveLength(events.length);
    });

    const reversed = [...events].reverse();
    const hash = createHash('sha256').update('zoë lee').digest('hex');
    const hashedInBase64 = Buffer.from(JSON.stringify({ é: hash })).toString('base64');
    const matchers = {
      toMatchEventSchema: [
        [events[0], schemas],
        [events[0], schemas.buy],
      ],
      toPassSchema: [
        [events, schemas],
        [events, schemas.buy],
      ],
      toContainEvent: [
        [events, 'view', { tags: ['new'], sku: expect.any(String) }],
        [events, 'view', { tags: [] }],
      ],
      toContainSequence: [
        [events, ['view', 'buy']],
        [events, ['buy', 'view']],
      ],
      toMatchEvents: [
        [json(events), events],
        [reversed, events],
      ],
      toHaveNoEvents: [[[]], [events]],
      toFollowJourney: [
        [events, checkout],
        [events.filter(({ name }) => name === 'buy'), checkout],
      ],
      toHaveConversion: [
        [events, ['view', 'buy'], { min: 0.1 }],
        [events, ['view', 'buy'], { min: 1 }],
      ],
      toBeChronological: [[events.slice(0, 2)], [reversed]],
      toHaveUniqueIds: [[events], [[...events, events[0]]]],
      toHaveNoPersonalData: [
        [events, { values: ['Zoë Lee'] }],
        [[{ name: 'buy', payload: { data: hashedInBase64 } }], { values: ['Zoë Lee'] }],
      ],
    };
    for (const [name, [[good, ...passing], [bad, ...failing]]] of Object.entries(matchers)) {
      test(name, () => {
        expect(good)[name](...passing);
        expect(bad).not[name](...failing);
        expect(() => expect(bad)[name](...failing)).toThrow(name);
      });
    }

    test('eventsFrom', () => {
      const track = clock.fn();
      track('buy', { total: 5, at: new Date(0) });
      const tracked = api.eventsFrom(track);
      expect(tracked).toContainEvent('buy', { total: 5, at: new Date(0) });
      expect(() => expect(tracked).toContainEvent('buy', { at: new Date(1) })).toThrow('at');
    });
  });
};
