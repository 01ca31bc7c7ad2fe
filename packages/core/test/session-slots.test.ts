import { collect, stream } from '@synode/core';
import { shop } from '@synode/fixtures';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { anyJourneys } from './support/any-journey.ts';
import {
  ascending,
  byId,
  DAY,
  drain,
  gaps,
  groupBy,
  journeyOf,
  mean,
  SEEDED_START,
  starts,
  times,
} from './support/helpers.ts';

const MINUTE = 60_000;

/** How many sessions are open at each event up to the last user's start, and the gaps between those events. */
function whileUsersWait(events) {
  const sessions = groupBy(events, 'sessionId').map((list) => [
    +list[0].timestamp,
    +list.at(-1).timestamp,
  ]);
  const lastStart = starts(events).at(-1);
  const early = events.filter(({ timestamp }) => timestamp < lastStart);
  const moments = Array.from(
    { length: 300 },
    (_, i) => SEEDED_START + ((lastStart - SEEDED_START) * i) / 300,
  );
  return {
    open: moments.map((time) => sessions.filter(([from, to]) => from <= time && time < to).length),
    longestSilence: gaps(early).reduce((most, gap) => Math.max(most, gap)),
  };
}

describe('on the shop, with a concurrency of 20', () => {
  const run = async (options) =>
    whileUsersWait(await drain(stream(shop.journeys, { seed: 1, concurrency: 20, ...options })));

  test.each([{ users: 200 }, { users: 20_000, until: new Date(SEEDED_START + 2 * DAY) }])(
    'about 20 sessions are open, and there is no long silence: %j',
    async (options) => {
      const { open, longestSilence } = await run({ ...options, slots: 'sessions' });
      expect(Math.min(...open)).toBe(20);
      expect(mean(open)).toBeLessThan(21);
      expect(Math.max(...open)).toBeLessThan(30);
      expect(longestSilence).toBeLessThan(MINUTE);
    },
  );

  test('slots that count users are silent for hours', async () => {
    const { open, longestSilence } = await run({ users: 200 });
    expect(mean(open)).toBeLessThan(2);
    expect(longestSilence).toBeGreaterThan(120 * MINUTE);
  });
});

test('each user has the events of generate, in order of time, and starts only in a free slot', () =>
  fc.assert(
    fc.asyncProperty(anyJourneys, fc.integer({ min: 1, max: 3 }), async (others, concurrency) => {
      const journeys = [journeyOf([{ event: 'first', repeat: 2 }]), ...others];
      const options = { seed: 1, users: 8 };
      const events = await drain(stream(journeys, { ...options, concurrency, slots: 'sessions' }));
      expect(times(events)).toEqual(ascending(times(events)));
      const timeless = (list) => byId(list).map((event) => ({ ...event, timestamp: undefined }));
      expect(timeless(events)).toEqual(timeless(collect(journeys, options)));
      expect(groupBy(events).map(gaps)).toEqual(groupBy(collect(journeys, options)).map(gaps));

      const sessions = groupBy(events, 'sessionId');
      for (const [start] of groupBy(events)) {
        const at = events.indexOf(start);
        const open = sessions.filter(
          (list) => events.indexOf(list[0]) < at && at < events.indexOf(list.at(-1)),
        );
        expect(open.length).toBeLessThan(concurrency);
      }
    }),
    { seed: 1, numRuns: 60 },
  ));

test('a user holds no slot during a wait before their first event', async () => {
  const wait = { start: 'idle', states: { idle: { next: [{ timeSpan: DAY }] } } };
  const events = await drain(
    stream(journeyOf([wait, { event: 'a' }]), { seed: 1, users: 3, slots: 'sessions' }),
  );
  expect(times(events)).toEqual(Array(3).fill(SEEDED_START + DAY));
});
