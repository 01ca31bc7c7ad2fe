import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as trackers from '../src/index.ts';
import { protocolOf } from '../src/internal.ts';
import { batchFor } from './support.ts';

const START = 1772359200000;
const iso = (time) => new Date(START + time).toISOString();

/** The names of the events that are older than the one before them. */
async function stepsBack(vendor, requests, options) {
  const tracker = trackers[vendor](options);
  const batches = await Promise.all(
    requests.map((records) => tracker.decode(batchFor(vendor, records, { sent_at: iso(1e6) }))),
  );
  const sequences = protocolOf(tracker).sequencesOf(batches);
  expect(new Set(sequences.flat())).toEqual(new Set(batches.flat()));
  return sequences.flatMap((events) =>
    events
      .filter(({ timestamp }, index) => timestamp < events[index - 1]?.timestamp)
      .map(({ name }) => name),
  );
}

const uuidV7 = (time, count) => {
  const hex = (START + time).toString(16).padStart(12, '0');
  return `${hex.slice(0, 8)}-${hex.slice(8)}-7000-8000-${String(count).padStart(12, '0')}`;
};

/** The record of an SDK's event number `count`, tracked at `clock` with the timestamp `time`. */
const WITH_EVIDENCE = [
  [
    'segment',
    (event, clock, time, count) => ({
      ...{ type: 'track', event, userId: `u${count}`, timestamp: iso(time) },
      messageId: `node-next-${START + clock}-${count}`,
    }),
  ],
  [
    'rudderstack',
    (event, clock, time) => ({
      type: 'track',
      event,
      originalTimestamp: iso(clock),
      timestamp: iso(time),
    }),
  ],
  [
    'posthog',
    (event, clock, time, count) => ({ event, uuid: uuidV7(clock, count), timestamp: iso(time) }),
  ],
  ['amplitude', (event_type, _, time, event_id) => ({ event_type, event_id, time: START + time })],
  ['snowplow', (se_ac, clock, time) => ({ e: 'se', se_ac, dtm: START + clock, ttm: START + time })],
];

describe.each(WITH_EVIDENCE)('where the wire of %s tells the order', (vendor, recordOf) => {
  const gaps = fc.array(fc.integer({ min: 1, max: 100_000 }), { minLength: 2, maxLength: 8 });
  const seed = fc.array(fc.nat(), { minLength: 8, maxLength: 8 });
  const scattered = (records, keys) => {
    const requests = [[], [], []];
    const order = records.map((_, index) => index).sort((a, b) => keys[a] - keys[b]);
    for (const index of order) requests[keys[index] % 3].push(records[index]);
    return requests;
  };

  test('only a backdated event goes back, in whatever order they arrive', async () => {
    const property = fc.asyncProperty(gaps, seed, fc.nat(8), async (steps, keys, old) => {
      let clock = 0;
      const records = steps.map((step, index) => {
        clock += step;
        return index === old && index > 0
          ? recordOf('old', clock, -100, index)
          : recordOf('new', clock, clock, index);
      });
      const expected = old > 0 && old < steps.length ? ['old'] : [];
      expect(await stepsBack(vendor, scattered(records, keys))).toEqual(expected);
    });
    await fc.assert(property, { seed: 2, numRuns: 40 });
  });

  test('an event goes back that is backdated in the same millisecond', async () => {
    const requests = [[recordOf('new', 0, 0, 0)], [recordOf('old', 0, -100, 1)]];
    expect(await stepsBack(vendor, requests)).toEqual(['old']);
  });

  test('history that is sent in order does not, though its first batch is retried', async () => {
    const [a, b, c, d] = [0, 1, 1, 2].map((clock, n) => recordOf('a', clock, -1e6 + n * 1000, n));
    expect(
      await stepsBack(vendor, [
        [c, d],
        [a, b],
      ]),
    ).toEqual([]);
  });
});

/** A record with no evidence of order. With `device` it comes from that browser's SDK. */
const WITHOUT_EVIDENCE = {
  segment: (event, time, device) => ({
    ...{ type: 'track', event, timestamp: iso(time), anonymousId: device ?? event },
    context: device && { library: { name: 'analytics.js' } },
  }),
  rudderstack: (event, time, device) => ({
    ...{ type: 'track', event, originalTimestamp: iso(time), anonymousId: device ?? event },
    ...(device && { channel: 'web', context: { library: { name: 'RudderLabs JavaScript SDK' } } }),
  }),
  posthog: (event, time, device) => ({
    ...{ event, timestamp: iso(time), distinct_id: event },
    properties: device && { $lib: 'web', $device_id: device },
  }),
  amplitude: (event_type, time, device) => ({
    ...{ event_type, time: START + time, device_id: device ?? event_type },
    library: device && 'amplitude-ts/2.52.0',
  }),
  mixpanel: (event, time, device) => ({
    event,
    properties: {
      time: START + time,
      distinct_id: event,
      $device_id: device,
      mp_lib: device && 'web',
    },
  }),
  snowplow: (se_ac, time, device) => ({
    ...{ e: 'se', se_ac, dtm: START + time, duid: device ?? se_ac },
    ...(device && { p: 'web', stm: START }),
  }),
};

describe.each(Object.entries(WITHOUT_EVIDENCE))(
  'where the wire of %s does not',
  (vendor, recordOf) => {
    test('requests sent by hand go back by a millisecond, also in one batch and for another user', async () => {
      const [a, b, c] = [recordOf('a', 2), recordOf('b', 1), recordOf('c', 0)];
      expect(await stepsBack(vendor, [[a, b], [c]])).toEqual(['b', 'c']);
    });

    test("an SDK's requests may race, but not by a minute", async () => {
      const requests = [
        ['a', 900],
        ['b', 0],
        ['old', -60_000],
      ].map(([name, time]) => [recordOf(name, time, 'd')]);
      expect(await stepsBack(vendor, requests)).toEqual(['old']);
    });

    test("only Mixpanel's SDK reorders a batch", async () => {
      const batch = [recordOf('a', 900, 'd'), recordOf('b', 0, 'd')];
      expect(await stepsBack(vendor, [batch])).toEqual(vendor === 'mixpanel' ? [] : ['b']);
    });

    test('a second browser and a server each have an order of their own', async () => {
      const records = [recordOf('a', 2e6, 'd1'), recordOf('b', 1e6, 'd2'), recordOf('c', 0)];
      expect(await stepsBack(vendor, [records])).toEqual([]);
    });
  },
);

describe('amplitude', () => {
  const record = (event_type, event_id, time) => ({
    ...WITHOUT_EVIDENCE.amplitude(event_type, time, 'd'),
    event_id,
  });

  test("two tabs' counts are not taken for one", async () => {
    const tabs = [
      [record('a', 0, 0), record('a', 1, 100)],
      [record('b', 0, 500), record('b', 1, 600)],
    ];
    expect(await stepsBack('amplitude', tabs)).toEqual([]);
  });

  test('the SDK itself may date a session back', async () => {
    const batch = [
      record('$identify', 0, 1e6),
      record('session_end', 1, 0),
      record('session_start', 2, 9e5),
    ];
    expect(await stepsBack('amplitude', [batch])).toEqual([]);
  });
});

test('a PostHog uuid that the app made earlier is no evidence', async () => {
  const record = (event, made, time) => ({ event, uuid: uuidV7(made, 0), timestamp: iso(time) });
  expect(await stepsBack('posthog', [[record('a', 0, 0), record('b', -1e6, 500)]])).toEqual([]);
});

test("a Segment event with the app's own id stays beside its neighbour in a retried batch", async () => {
  const [[, withId]] = WITH_EVIDENCE;
  const own = (time) => ({ ...withId('own', time, time, 0), messageId: `order-${time}` });
  const requests = [
    [withId('a', 9e4, 9e4, 1), own(9e4 + 1)],
    [withId('a', 0, 0, 0), own(1)],
  ];
  expect(await stepsBack('segment', requests)).toEqual([]);
});

test('map does not hide the order', async () => {
  const [[, recordOf]] = WITH_EVIDENCE;
  const map = ({ name }) => ({ name, id: 'mapped' });
  const requests = [[recordOf('b', 9e4, 9e4, 1)], [recordOf('a', 0, 0, 0)]];
  expect(await stepsBack('segment', requests, { map })).toEqual([]);
});

describe('two events with one id and name count', () => {
  const mixpanel = (properties) => ({
    event: 'a',
    properties: { $insert_id: 'i', distinct_id: 'u', time: 1, ...properties },
  });

  test.each([
    ['once', 'mixpanel', mixpanel(), mixpanel({ plan: 'pro' })],
    ['once', 'mixpanel', mixpanel({ time: undefined }), mixpanel({ time: undefined })],
    ['twice', 'mixpanel', mixpanel(), mixpanel({ distinct_id: 'v' })],
    ['twice', 'mixpanel', mixpanel(), mixpanel({ time: 2 })],
    [
      'twice',
      'amplitude',
      ...['d', 'e'].map((device_id) => ({ event_type: 'a', insert_id: 'i', device_id })),
    ],
    [
      'twice',
      'posthog',
      ...['u', 'v'].map((distinct_id) => ({ event: 'a', uuid: 'i', distinct_id })),
    ],
    ['once', 'segment', ...['u', 'v'].map((userId) => ({ type: 'page', messageId: 'i', userId }))],
    [
      'twice',
      'segment',
      ...['k', 'l'].map((writeKey) => ({ type: 'page', messageId: 'i', writeKey })),
    ],
  ])('%s for %s: %j, %j', async (times, vendor, ...records) => {
    const tracker = trackers[vendor]();
    const events = await tracker.decode(batchFor(vendor, records));
    const identities = new Set(events.map(protocolOf(tracker).identityOf));
    expect(identities.size).toBe(times === 'once' ? 1 : 2);
  });
});
