import { expect, test } from 'vitest';
import { defineTracker } from '../src/index.ts';
import { Capture, knownTrackers } from '../src/internal.ts';
import { post } from './support.ts';

const BATCH = 'https://api.segment.io/v1/b';
const message = (messageId) => ({ type: 'track', event: 'like', messageId });

/** Gives a function that sends a request, and tells what it added. */
function receiver(trackers = knownTrackers()) {
  const capture = new Capture(trackers, { onChange() {} });
  return async (request) => {
    capture.clear();
    const decoded = await capture.decode(capture.trackerFor(request.url), request);
    const response = await capture.accept(decoded);
    const { events, duplicates } = capture.log;
    return { response, events, resent: duplicates, error: capture.errors.pop() };
  };
}

test('a resend counts once, and a second call twice', async () => {
  const receive = receiver();
  await receive(post(BATCH, { batch: [message('1')] }));
  const { events, resent } = await receive(post(BATCH, { batch: [message('1'), message('2')] }));
  expect([events, resent]).toMatchObject([[{ id: '2' }], [{ id: '1' }]]);
});

test('a batch that fails leaves its events free to be sent again', async () => {
  const receive = receiver();
  const failed = await receive(post(BATCH, { batch: [message('1'), { type: 'track' }] }));
  expect(failed).toMatchObject({ events: [], error: { name: 'SynodeError' } });
  expect(failed.response.status).toBe(400);
  expect((await receive(post(BATCH, message('1')))).events).toHaveLength(1);
});

test("answers a preflight for the page's own origin, with credentials", async () => {
  const headers = {
    origin: 'https://shop.test',
    'access-control-request-method': 'POST',
    'access-control-request-headers': 'authorization',
  };
  const { response, error } = await receiver()(new Request(BATCH, { method: 'OPTIONS', headers }));
  expect(error).toBeUndefined();
  expect(Object.fromEntries(response.headers)).toEqual({
    'access-control-allow-origin': 'https://shop.test',
    'access-control-allow-credentials': 'true',
    'access-control-allow-methods': 'POST',
    'access-control-allow-headers': 'authorization',
  });
});

test.each([
  [() => Promise.reject(new Error('no reply')), "The own tracker's reply failed: no reply"],
  [() => ({ ok: true }), "The own tracker's reply must be a Response, but got { ok: true }."],
])("keeps the events when a tracker's reply fails", async (reply, expected) => {
  const own = defineTracker({ vendor: 'own', matches: '/e', decode: () => ({ name: 'a' }), reply });
  const { events, error } = await receiver([own])(post('https://shop.test/e', ''));
  expect(events).toHaveLength(1);
  expect(error.message).toBe(expected);
});
