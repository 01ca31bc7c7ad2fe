import { collect, stream } from '@synode/core';
import { expect, test } from 'vitest';
import { ascending, DAY, drain, journeyOf, SEEDED_START, times } from './support/helpers.ts';

const visit = journeyOf([{ event: 'visit' }]);
const onlyAt = (length, weights) => Array.from({ length }, (_, index) => weights[index] ?? 0);
const between = (from, to) => ({ seed: 1, startDate: new Date(from), endDate: new Date(to) });

function tally(events, format) {
  const formatter = new Intl.DateTimeFormat('en-GB', { timeZone: 'UTC', ...format });
  const counts = {};
  for (const { timestamp } of events) {
    const key = formatter.format(timestamp).replace(',', '');
    counts[key] = (counts[key] ?? 0) + 1;
  }
  return counts;
}

test('hours and weekdays multiply, from Sunday, in UTC unless told', () => {
  const traffic = { hours: onlyAt(24, { 9: 1, 20: 3 }), weekdays: onlyAt(7, { 0: 4, 3: 1 }) };
  const events = collect(visit, { ...between('2026-01-01', '2026-01-15'), users: 2_000, traffic });
  expect(tally(events, { weekday: 'short', hour: '2-digit' })).toEqual({
    'Sun 09': 400,
    'Sun 20': 1_200,
    'Wed 09': 100,
    'Wed 20': 300,
  });
  expect(times(events)).toEqual(ascending(times(events)));
});

test.each([
  ['America/New_York', '2026-03-01', '2026-03-15'],
  ['Europe/Paris', '2026-10-18', '2026-11-01'],
  ['Australia/Lord_Howe', '2026-03-29', '2026-04-12'],
  ['Asia/Kathmandu', '2026-01-01', '2026-01-08'],
  ['America/St_Johns', '1969-12-20', '1970-01-10'],
])('in %s, local hours and days hold from %s to %s', (timeZone, from, to) => {
  const traffic = { hours: onlyAt(24, { 23: 1 }), weekdays: onlyAt(7, { 6: 1 }), timeZone };
  const events = collect(visit, { ...between(from, to), users: 500, traffic });
  expect(tally(events, { timeZone, weekday: 'short', hour: '2-digit' })).toEqual({ 'Sat 23': 500 });
});

test('an hour that is skipped gets nobody, and one that comes twice gets double', () => {
  const traffic = { hours: onlyAt(24, { 2: 1 }), timeZone: 'Europe/Paris' };
  const days = (from, to) =>
    tally(collect(visit, { ...between(from, to), users: 120, traffic }), {
      timeZone: 'Europe/Paris',
      day: 'numeric',
    });
  expect(days('2026-03-27T12:00Z', '2026-03-30T12:00Z')).toEqual({ 28: 60, 30: 60 });
  expect(days('2026-10-23T12:00Z', '2026-10-26T12:00Z')).toEqual({ 24: 30, 25: 60, 26: 30 });
});

test('it moves start times only, and the same way under only and in a stream', async () => {
  const options = { ...between('2026-01-01', '2026-01-03'), users: 50 };
  const traffic = { hours: onlyAt(24, { 5: 1, 6: 2 }) };
  const events = collect(visit, { ...options, traffic });
  expect(events.map(({ id }) => id)).toEqual(collect(visit, options).map(({ id }) => id));
  expect(collect(visit, { ...options, traffic, only: [41] })).toEqual([events[41]]);
  expect(await drain(stream(visit, { ...options, traffic }))).toEqual(events);
});

test('in continuous mode, spawnRate is the mean rate', async () => {
  const traffic = { hours: onlyAt(24, { 1: 1, 13: 2 }) };
  const options = {
    seed: 1,
    users: Infinity,
    spawnRate: 1 / 96,
    endDate: new Date(SEEDED_START + DAY),
    traffic,
  };
  const counts = tally(await drain(stream(visit, options)), { hour: '2-digit' });
  expect(counts).toEqual({ '01': 300, 13: 600 });
});

test('dates that hold no weight are refused', () => {
  const traffic = { weekdays: onlyAt(7, { 1: 1 }) };
  expect(() => collect(visit, { seed: 1, traffic })).toThrow(
    /gives no weight to any time from Date\(2026-01-01/,
  );
});
