const { defineJourney } = require('@synode/core');
const { fakerFor } = require('@synode/core/faker');
const { synode } = require('@synode/jest');
const { createCollector, createEventFeed, createMockApi } = require('@synode/msw');
const { startCollector } = require('@synode/msw/node');
const { segment } = require('@synode/trackers');
const { setupServer } = require('msw/node');
const { checkout, products, schemas } = require('./support.cjs');

const url = 'http://localhost/ingest';

function post(to, json) {
  return new Promise((resolve, reject) => {
    if ('document' in globalThis) {
      const request = Object.assign(new XMLHttpRequest(), { onload: resolve, onerror: reject });
      request.open('POST', to);
      request.send(JSON.stringify(json));
    } else {
      require('node:http')
        .request(to, { method: 'POST' }, (response) => response.resume().on('end', resolve))
        .on('error', reject)
        .end(JSON.stringify(json));
    }
  });
}

test("Jest's default transform stays on", () => {
  expect(require('node:os').hostname()).toBe('mocked');
  // Only babel-jest moves this above the require.
  jest.mock('node:os', () => ({ hostname: () => 'mocked' }));
});

test('faker loads', () => {
  const signUp = defineJourney({
    id: 'sign-up',
    steps: [{ event: 'sign_up', payload: (it) => ({ email: fakerFor(it).internet.email() }) }],
  });
  expect(synode.collect(signUp)).toContainEvent('sign_up', { email: expect.stringContaining('@') });
});

test('a collector takes gzipped batches, and the adapter retries', async () => {
  const collector = startCollector({ url, eventSchema: schemas });
  try {
    collector.fail({ status: 503 });
    const adapter = collector.adapter({ batchSize: 4, gzip: true });
    expect(await synode.generate(checkout, { users: 10, adapter })).toEqual(collector.events);
    expect(collector).toFollowJourney(checkout);
    expect(collector.requests[0].status).toBe(503);
  } finally {
    collector.close();
  }
});

describe("on the user's own server", () => {
  const server = setupServer();
  beforeAll(() => server.listen({ onUnhandledRequest: 'error', onUnhandledFrame: 'error' }));
  afterAll(() => server.close());

  test('a mock API answers', async () => {
    const rows = synode.dataset(products);
    const api = createMockApi({ baseUrl: 'http://localhost/api', resources: { products: rows } });
    server.use(...api.handlers);
    const response = await fetch(new URL('http://localhost/api/products?limit=2'), {
      headers: new Headers({ accept: 'application/json' }),
      signal: new AbortController().signal,
    });
    expect(await response.json()).toEqual(rows.slice(0, 2));
  });

  test('a feed streams', async () => {
    const source = () => synode.stream(checkout, { users: 3 });
    server.use(createEventFeed('http://localhost/live', source, { format: 'ndjson' }));
    const text = await (await fetch('http://localhost/live')).text();
    expect(text.trim().split('\n')).toHaveLength(synode.collect(checkout, { users: 3 }).length);
  });

  test("a tracker reads the environment's own kind of request", async () => {
    const collector = createCollector({ trackers: [segment({ hosts: ['localhost'] })] });
    server.use(...collector.handlers);
    await post('http://localhost/v1/t', {
      type: 'track',
      event: 'Paid',
      userId: 'u',
      properties: { n: 1 },
    });
    expect(collector).toContainEvent('Paid', { n: 1 });
  });
});
