import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { defineTracker } from '../src/index.ts';
import { post } from './support.ts';

const URL = 'https://shop.test/api/events';
const own = (changes) =>
  defineTracker({
    vendor: 'own',
    matches: '/api/events',
    decode: (body) => body.json(),
    ...changes,
  });

test('unpacks the body, and fills in what the decoder leaves out', async () => {
  const body = gzipSync(JSON.stringify([{ name: 'a' }, { name: 'a', anonymousId: 7 }]));
  const [first, second] = await own().decode(post(URL, body, { 'content-encoding': 'gzip' }));
  expect(first).toEqual({
    ...{ id: expect.any(String), name: 'a', userId: '', sessionId: '', payload: {}, context: {} },
    ...{ timestamp: expect.any(Date), vendor: 'own', kind: 'track', anonymousId: undefined },
  });
  expect(second.userId).toBe('7');
  expect(second.id).not.toBe(first.id);
});

test.each([
  '/api/events',
  'https://shop.test/api/events',
  /\/api\/events(\?|$)/g,
  (url) => url.pathname === '/api/events',
])('matches by %s', (matches) => {
  const urls = [URL, `${URL}?batch=1`, `${URL}/7`, 'https://shop.test/'];
  expect(urls.map(own({ matches }).matches)).toEqual([true, true, false, false]);
});

test.each([
  [{ event: 'a' }, "an event's name must be a non-empty string, but got undefined"],
  [{ name: 'a', paylod: {} }, 'Did you mean "payload"?'],
  [{ name: 'a', payload: [] }, 'the payload of event "a" must be an object'],
  [{ name: 'a', timestamp: 'noon' }, 'must be a Date, an ISO string, or milliseconds'],
  [null, 'an event must be an object, but got null'],
])('refuses the decoded event %j', async (body, message) => {
  await expect(own().decode(post(URL, body))).rejects.toThrow(message);
});

test("keeps a decoder's error as the cause, and the query out of the message", async () => {
  const cause = new Error('no events');
  const tracker = own({ decode: () => Promise.reject(cause) });
  await expect(tracker.decode(post(`${URL}?key=secret`, {}))).rejects.toMatchObject({
    cause,
    message: expect.stringContaining(`The own tracker could not decode POST ${URL}: no events.`),
  });
});

test.each([
  [{ vendor: undefined }, 'defineTracker: vendor is missing'],
  [{ matches: '**/events' }, "matches must be a path such as '/api/events'"],
  [{ replay: () => {} }, 'Did you mean "reply"?'],
])('refuses the definition %j', (changes, message) => {
  expect(() => own(changes)).toThrow(message);
});
