import { collect, defineJourney } from '@synode/core';

export const DAY = 86_400_000;
export const SEEDED_START = Date.parse('2026-01-01T00:00:00Z');

export const journeyOf = (steps, options = {}) => defineJourney({ id: 'test', steps, ...options });

/** Three events, one second apart. */
export const threeSteps = journeyOf([{ event: 'a' }, { event: 'b' }, { event: 'c' }], {
  timeSpan: 1_000,
});

export async function drain(iterable) {
  const events = [];
  for await (const event of iterable) events.push(event);
  return events;
}

/** One list for each value of `key`, in order of first appearance. */
export function groupBy(events, key = 'userId') {
  const groups = new Map();
  for (const event of events) {
    if (!groups.has(event[key])) groups.set(event[key], []);
    groups.get(event[key]).push(event);
  }
  return [...groups.values()];
}

export const usersOf = (journeys, options) => groupBy(collect(journeys, { seed: 1, ...options }));
export const names = (events) => events.map(({ name }) => name);
export const times = (events) => events.map(({ timestamp }) => +timestamp);
export const gaps = (events) =>
  times(events)
    .slice(1)
    .map((time, i) => time - events[i].timestamp);
export const starts = (events) => groupBy(events).map(([first]) => +first.timestamp);
export const ascending = (numbers) => numbers.toSorted((a, b) => a - b);
export const byId = (events) => events.toSorted((a, b) => (a.id < b.id ? -1 : 1));
export const mean = (numbers) => numbers.reduce((sum, n) => sum + n, 0) / numbers.length;

export function thrownBy(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}

/** How many standard errors the share of `items` that pass `test` lies from `expected`. */
export function zScore(items, test, expected) {
  const share = items.filter(test).length / items.length;
  return Math.abs(share - expected) / Math.sqrt((expected * (1 - expected)) / items.length);
}
