import { collect, definePersona } from '@synode/core';
import { firstCompleteUser, idsOfUser } from '@synode/core/internal/runs';
import { expect, test, vi } from 'vitest';
import { DAY, gaps, groupBy, journeyOf, names, usersOf, zScore } from './support/helpers.ts';

const named = (id, options = {}) =>
  journeyOf([{ event: id, payload: ({ traits }) => traits }], { id, ...options });
const persona = (id) =>
  definePersona({ id, traits: ({ random }) => ({ id, luck: random.next() }) });

test('each user takes the journeys in order, a new session each', () => {
  for (const events of usersOf([named('one'), named('two')], { users: 3 })) {
    expect(names(events)).toEqual(['one', 'two']);
    expect(groupBy(events, 'sessionId')).toHaveLength(2);
    expect(gaps(events)[0]).toBeGreaterThanOrEqual(1_000);
  }
});

test("a journey's chance decides whether a user takes it", () => {
  const all = usersOf([named('one'), named('two', { chance: 0.3 })], { users: 10_000 });
  expect(zScore(all, (events) => events.length === 2, 0.3)).toBeLessThan(4);
});

test('requires admits only the users who completed the other journey', () => {
  const first = journeyOf([{ event: 'a' }, { event: 'b', dropOff: 0.5 }], { id: 'first' });
  const journeys = [
    first,
    named('c', { requires: ['first'] }),
    named('d', { requires: [first, 'c'] }),
    named('e'),
  ];
  const paths = usersOf(journeys, { users: 50 }).map((events) => names(events).join(''));
  expect(new Set(paths)).toEqual(new Set(['ae', 'abcde']));
});

test('a drop-off ends one visit, and any complete visit completes the journey', () => {
  const first = journeyOf([{ event: 'a' }, { event: 'b', dropOff: 0.5 }], {
    id: 'first',
    sessions: 2,
  });
  const all = usersOf([first, named('c', { requires: ['first'] })], { users: 100 });
  expect(new Set(all.map((events) => names(events).join('')))).toEqual(
    new Set(['aa', 'abac', 'aabc', 'ababc']),
  );
});

test('each visit has its own session and state, and all share the traits', () => {
  const traits = vi.fn(({ random }) => ({ luck: random.next() }));
  const journey = journeyOf(
    [
      {
        event: 'a',
        repeat: 2,
        payload: ({ state, traits }) => ({ count: ++state.count, ...traits }),
      },
    ],
    { persona: definePersona({ id: 'p', traits }), state: () => ({ count: 0 }), sessions: 2 },
  );
  const events = collect([journey, { ...journey, id: 'again', sessions: 1 }]);
  expect(events.map(({ payload }) => payload.count)).toEqual([1, 2, 1, 2, 1, 2]);
  expect(groupBy(events, 'sessionId')).toHaveLength(3);
  expect(new Set(events.map(({ payload }) => payload.luck)).size).toBe(1);
  expect(traits).toHaveBeenCalledOnce();
});

test('sessions covers its range', () => {
  const counts = usersOf(named('a', { sessions: { min: 1, max: 3 } }), { users: 100 }).map(
    (events) => events.length,
  );
  expect(new Set(counts)).toEqual(new Set([1, 2, 3]));
});

test("sessionGap comes before every visit but a user's first, and state sees that time", () => {
  const later = journeyOf([{ event: 'b', payload: ({ state }) => state }], {
    sessions: 2,
    sessionGap: DAY,
    state: ({ now }) => ({ now }),
  });
  const events = collect([named('a', { sessionGap: 5 }), later]);
  expect(gaps(events)).toEqual([DAY, DAY]);
  expect(events[2].payload.now).toEqual(events[2].timestamp);
});

test('without state or a persona, both are fresh, empty objects', () => {
  const payload = ({ state, traits }) => {
    const seen = { state: { ...state }, traits: { ...traits } };
    state.used = traits.used = true;
    return seen;
  };
  const events = collect(journeyOf([{ event: 'a', payload }]), { users: 2 });
  expect(events[1].payload).toEqual({ state: {}, traits: {} });
});

test("the run's persona overrides a journey's", () => {
  const journeys = [named('a', { persona: persona('own') }), named('b')];
  expect(collect(journeys).map(({ payload }) => payload.id)).toEqual(['own', undefined]);
  expect(collect(journeys, { persona: persona('run') }).map(({ payload }) => payload.id)).toEqual([
    'run',
    'run',
  ]);
});

test('firstCompleteUser finds the first user who drops off nowhere', () => {
  const journey = journeyOf([{ event: 'a' }, { event: 'b', dropOff: 0.95 }]);
  const options = { seed: 1, users: 1_000 };
  const { userId } = collect(journey, options).find(({ name }) => name === 'b');
  expect(idsOfUser(1, firstCompleteUser(journey, options))[0]).toBe(userId);
  expect(() => firstCompleteUser(journeyOf([{ event: 'a', dropOff: 1 }]), options)).toThrow(
    /None of 1,000 users/,
  );
});
