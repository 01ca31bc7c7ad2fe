import { collect, generate, InMemoryAdapter, stream } from '@synode/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyAnonymousJourneys } from './support/any-journey.ts';
import { DAY, drain, journeyOf, SEEDED_START, threeSteps } from './support/helpers.ts';

test('until drops each event after it, and changes no other', () => {
  let dropped = 0;
  fc.assert(
    fc.property(anyAnonymousJourneys, fc.nat(), (journeys, seed) => {
      const options = {
        seed,
        users: 6,
        endDate: new Date(SEEDED_START + 60_000),
        startDate: new Date(SEEDED_START),
      };
      const all = collect(journeys, options);
      fc.pre(all.length > 0);
      const until = all[seed % all.length].timestamp;
      const kept = all.filter(({ timestamp }) => timestamp <= until);
      expect(collect(journeys, { ...options, until })).toEqual(kept);
      dropped += all.length - kept.length;
    }),
    { seed: 1, numRuns: 150 },
  );
  expect(dropped).toBeGreaterThan(1_000);
});

test('in a stream, a user whom it cuts short frees no slot sooner', () =>
  fc.assert(
    fc.asyncProperty(
      anyAnonymousJourneys,
      fc.nat(),
      fc.constantFrom('users', 'sessions'),
      async (journeys, seed, slots) => {
        const options = { seed, users: 8, concurrency: 2, slots };
        const all = await drain(stream(journeys, options));
        fc.pre(all.length > 0);
        const until = all[seed % all.length].timestamp;
        expect(await drain(stream(journeys, { ...options, until }))).toEqual(
          all.filter(({ timestamp }) => timestamp <= until),
        );
      },
    ),
    { seed: 1, numRuns: 100 },
  ));

test('it ends a stream of endless users', async () => {
  const until = new Date(SEEDED_START + 4_000);
  const events = await drain(
    stream(threeSteps, { seed: 1, users: Infinity, concurrency: 9, until }),
  );
  expect(events).toHaveLength(3 + 3 + 3 + 2 + 1);
});

test('users who would start after it are not run', async () => {
  const until = new Date(SEEDED_START + DAY / 1e8);
  const summary = await generate(threeSteps, {
    seed: 1,
    users: 1e9,
    until,
    adapter: new InMemoryAdapter(),
  });
  expect(summary.users).toBeLessThan(20);
  expect(summary.events).toBe(summary.users);
});

test('collect does not count the events that it drops against its limit', () => {
  const journey = journeyOf([{ event: 'a', repeat: 1e6, timeSpan: DAY }]);
  expect(
    collect(journey, { seed: 1, users: 10, until: new Date(SEEDED_START + 2 * DAY) }),
  ).toHaveLength(20);
});

test('one before the start is refused', () => {
  expect(() => collect(threeSteps, { seed: 1, until: new Date('2025-06-01') })).toThrow(
    /until is Date\(2025-06-01.*before the run starts at Date\(2026-01-01/,
  );
  expect(() => collect(threeSteps, { until: '2027-01-01' })).toThrow('until must be a valid Date');
});
