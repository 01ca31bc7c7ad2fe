import { once } from 'node:events';
import http from 'node:http';
import { collect, stream } from '@synode/core';
import { createEventFeed } from '@synode/msw';
import { describe, expect, test, vi } from 'vitest';
import { useServer, visit } from './support.ts';

const url = 'http://localhost/live';
const server = useServer();
const events = collect(visit, { users: 2, seed: 1 });
const json = events.map((event) => JSON.stringify(event));

test('sends server-sent events by default, the same to each client', async () => {
  server.use(createEventFeed(url, () => events));
  const frames = events.map(({ id }, index) => `id: ${id}\ndata: ${json[index]}\n\n`).join('');
  for (const response of await Promise.all([fetch(url), fetch(url)])) {
    expect(response.headers.get('content-type')).toBe('text/event-stream');
    expect(await response.text()).toBe(frames);
  }
});

test('sends NDJSON from a source that reads the request', async () => {
  const source = ({ request }) =>
    stream(visit, { seed: 1, users: Number(new URL(request.url).searchParams.get('users')) });
  server.use(createEventFeed(url, source, { format: 'ndjson' }));
  const response = await fetch(`${url}?users=3`);
  expect(response.headers.get('content-type')).toBe('application/x-ndjson');

  let expected = '';
  for await (const event of stream(visit, { seed: 1, users: 3 })) {
    expected += `${JSON.stringify(event)}\n`;
  }
  expect(await response.text()).toBe(expected);
});

test.each([
  ['order:1', 'order:1'],
  ['é/ü 50%', 'é/ü 50%'],
  ['a\r\0b', 'a%0D%00b'],
])('the id %j is sent as %j', async (id, sent) => {
  server.use(createEventFeed(url, () => [{ ...events[0], id }]));
  expect((await (await fetch(url)).text()).split('\n')[0]).toBe(`id: ${sent}`);
});

test('line breaks in an event cannot start a field', async () => {
  server.use(createEventFeed(url, () => [{ ...events[0], id: 'a\n\ndata: b', name: 'c\nd' }]));
  expect(await (await fetch(url)).text()).toMatch(/^id: .*\ndata: .*\n\n$/);
});

test('an EventSource is told not to come back for the same events', async () => {
  server.use(createEventFeed(url, () => []));
  const response = await fetch(url, { headers: { Accept: 'text/event-stream' } });
  expect(await response.text()).toBe('retry: 86400000\n\n');
});

test('a source that fails breaks the body, and does not end it as if whole', async () => {
  function* failing() {
    yield events[0];
    throw new Error('no more');
  }
  server.use(createEventFeed(url, failing));
  await expect(fetch(url).then((response) => response.text())).rejects.toThrow();
});

const clients = {
  async 'breaks out of the body'() {
    for await (const chunk of (await fetch(url)).body) if (chunk.length > 0) break;
  },
  async 'aborts the fetch'() {
    const client = new AbortController();
    await (await fetch(url, { signal: client.signal })).body.getReader().read();
    client.abort();
  },
  async 'times out'() {
    const client = new AbortController();
    const response = await fetch(url, { signal: client.signal });
    setTimeout(() => client.abort());
    await expect(response.text()).rejects.toThrow();
  },
  async 'destroys its node:http request'() {
    const request = http.get(url);
    const [response] = await once(request, 'response');
    await once(
      response.on('error', () => {}),
      'data',
    );
    request.destroy();
  },
};

// Bounded, so that a feed which misses its client fails the test and does not fill the memory.
const maxEvents = 200_000;

describe.each([
  ['an unpaced', { mode: 'none' }],
  ['a waiting', { mode: 'realtime', speed: 0.001 }],
])('%s endless stream ends', (_, pacing) => {
  test.each(Object.keys(clients))('when the client %s', async (how) => {
    let source, signal;
    server.use(
      createEventFeed(url, (client) => {
        ({ signal } = client);
        return (source = stream(visit, { users: Infinity, seed: 1, pacing, maxEvents }));
      }),
    );
    await clients[how]();
    await vi.waitUntil(() => signal.aborted, { timeout: 30_000 });
    expect(await source.next()).toMatchObject({ done: true });
  });
});

test.each(Object.keys(clients))(
  'a source that never waits ends when the client %s',
  async (how) => {
    const sent = await new Promise((resolve, reject) => {
      function* source() {
        let count = 0;
        try {
          for (; count < maxEvents; count++) yield events[0];
        } finally {
          resolve(count);
        }
      }
      server.use(createEventFeed(url, source));
      clients[how]().catch(reject);
    });
    expect(sent).toBeLessThan(maxEvents);
  },
);

test.each([
  [['live', () => events], 'url must be a URL'],
  [[url, stream(visit)], 'so that each client gets its own events'],
  [[url, () => events, { format: 'json' }], "format must be 'sse' or 'ndjson'"],
])('bad arguments are refused (%#)', (args, message) => {
  expect(() => createEventFeed(...args)).toThrow(message);
});
