import { expect, test } from 'vitest';
import * as trackers from '../src/index.ts';
import { protocolOf } from '../src/internal.ts';
import { batchFor, post } from './support.ts';

const decodeWith = (map) =>
  trackers
    .segment({ map })
    .decode(
      batchFor('segment', [
        { type: 'track', event: 'a', messageId: 'm', timestamp: 1772359200000 },
      ]),
    );

const rename = (event) => (event.name === 'noise' ? undefined : { ...event, name: 'renamed' });

test.each([
  ['segment', (event) => ({ type: 'track', event })],
  ['rudderstack', (event) => ({ type: 'track', event })],
  ['posthog', (event) => ({ event })],
  ['amplitude', (event_type) => ({ event_type })],
  ['mixpanel', (event) => ({ event })],
  ['snowplow', (se_ac) => ({ e: 'se', se_ac })],
  ['ga4', (name) => ({ name })],
])('%s changes and drops events', async (vendor, recordOf) => {
  const request = batchFor(vendor, ['noise', 'a'].map(recordOf));
  expect(await trackers[vendor]({ map: rename }).decode(request)).toMatchObject([
    { name: 'renamed', vendor },
  ]);
});

test('defineTracker changes and drops events', async () => {
  const decode = (request) => request.json();
  const own = trackers.defineTracker({ vendor: 'own', matches: '/e', decode, map: rename });
  const request = post('https://shop.test/e', [{ name: 'noise' }, { name: 'a' }]);
  expect(await own.decode(request)).toMatchObject([{ name: 'renamed' }]);
});

test('a result keeps the id and time that it leaves out', async () => {
  expect(await decodeWith(() => ({ name: 'b' }))).toMatchObject([
    { name: 'b', id: 'm', timestamp: new Date(1772359200000) },
  ]);
});

test('what counts as a resend does not depend on it', async () => {
  const tracker = trackers.segment({ map: (event) => Object.assign(event, { id: 'same' }) });
  const records = ['1', '2', '1'].map((messageId) => ({ type: 'page', messageId }));
  const events = await tracker.decode(batchFor('segment', records));
  const [first, second, third] = events.map(protocolOf(tracker).identityOf);
  expect([first === second, first === third]).toEqual([false, true]);
});

test.each([
  [(event) => event.payload.cart.total, 'Cannot read properties of undefined'],
  [(event) => event.name === 'a', 'it must return an event or nothing, but returned true.'],
  [() => Promise.reject(new Error('late')), 'it returned a promise, and must not be async.'],
  [(event) => ({ ...event, name: '' }), "an event's name must be a non-empty string"],
  [(event) => ({ ...event, paylod: {} }), 'event "a": unknown option "paylod"'],
])("an error is map's, and not the decoder's: %s", async (map, reason) => {
  await expect(decodeWith(map)).rejects.toThrow(
    `The segment tracker's map failed on "a": ${reason}`,
  );
});

test('it must be a function', () => {
  expect(() => trackers.posthog({ map: {} })).toThrow('posthog: map must be a function');
});
