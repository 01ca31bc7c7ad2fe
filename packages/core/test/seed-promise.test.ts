import * as core from '@synode/core';
import { collect, definePersona, generate, InMemoryAdapter, stream } from '@synode/core';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { anyAnonymousJourneys, anyJourneys } from './support/any-journey.ts';
import { GOLDEN, goldenHashes } from './support/golden.js';
import { byId, drain, gaps, groupBy, journeyOf, threeSteps, zScore } from './support/helpers.ts';

afterEach(() => vi.useRealTimers());

const holds = (check) =>
  fc.assert(fc.asyncProperty(anyJourneys, fc.nat(), check), { seed: 1, numRuns: 60 });
const timeless = (events) => byId(events).map((event) => ({ ...event, timestamp: undefined }));

test('seeded output has its golden hashes', async () => {
  expect(await goldenHashes(core)).toEqual(GOLDEN);
});

test('seeded dates do not follow the clock', async () => {
  vi.useFakeTimers({ now: new Date('2041-07-09T13:00:00Z') });
  expect(await goldenHashes(core)).toEqual(GOLDEN);
});

test("7 and '7' are one seed", () => {
  expect(collect(threeSteps, { seed: '7' })).toEqual(collect(threeSteps, { seed: 7 }));
});

test('generate and collect give the same events, through a synchronous or an async adapter', () =>
  holds(async (journeys, seed) => {
    const [memory, slow] = [new InMemoryAdapter(), []];
    await generate(journeys, { seed, users: 8, adapter: memory });
    await generate(journeys, {
      seed,
      users: 8,
      adapter: { write: async (event) => void slow.push(event) },
    });
    expect(memory.events).toEqual(collect(journeys, { seed, users: 8 }));
    expect(slow).toEqual(memory.events);
  }));

test("a user's ids, path, waits and payloads do not depend on users or concurrency", () =>
  holds(async (journeys, seed) => {
    const few = collect(journeys, { seed, users: 4 });
    const among = collect(journeys, { seed, users: 50, only: [0, 1, 2, 3] });
    expect(timeless(among)).toEqual(timeless(few));
    expect(groupBy(among).map(gaps)).toEqual(groupBy(few).map(gaps));
    for (const concurrency of [1, 3]) {
      expect(timeless(await drain(stream(journeys, { seed, users: 4, concurrency })))).toEqual(
        timeless(few),
      );
    }
  }));

test('only gives exactly those users, in order and once each', () => {
  const all = groupBy(collect(threeSteps, { seed: 1, users: 20 }));
  expect(collect(threeSteps, { seed: 1, users: 20, only: [11, 2, 11] })).toEqual([
    ...all[2],
    ...all[11],
  ]);
  expect(collect(threeSteps, { users: 20, only: [] })).toEqual([]);
});

test('only reaches a far user without running those before', () => {
  const journey = journeyOf([{ event: 'a', payload: ({ userIndex }) => ({ userIndex }) }]);
  const [near, far] = collect(journey, { seed: 1, users: 2 ** 50, only: [5, 2 ** 40 + 5] });
  expect(far.payload.userIndex).toBe(2 ** 40 + 5);
  expect(far.userId).not.toBe(near.userId);
});

test('the shards add up to the whole', () =>
  holds(async (journeys, seed) => {
    const total = 1 + (seed % 12);
    const options = { seed, users: 9, only: seed % 2 ? undefined : [1, 2, 5, 8] };
    const shards = Array.from({ length: total }, (_, i) =>
      collect(journeys, { ...options, shard: { index: i + 1, total } }),
    );
    expect(byId(shards.flat())).toEqual(byId(collect(journeys, options)));
  }));

test('only and shard hold with groups, anonymous users, user state, traits, until and later duplicates', () => {
  const draw = ({ random, now }) => ({ drawn: random.int(0, 1e9), now });
  const payload = ({ group, traits, userState }) => ({ group, traits, count: userState.drawn++ });
  const options = {
    users: 9,
    endDate: new Date(60_000),
    startDate: new Date(0),
    until: new Date(3_700_000),
    groups: { id: 'g', size: { min: 1, max: 4 }, traits: draw },
    persona: { id: 'p', traits: draw, state: draw },
    traits: { now: 'given' },
    faults: { duplicate: { rate: 0.3, after: { min: 0, max: 60_000 } }, events: ['seen'] },
  };
  fc.assert(
    fc.property(anyAnonymousJourneys, fc.nat(), (others, seed) => {
      const journeys = [journeyOf([{ event: 'seen', payload }], { sessions: 2 }), ...others];
      const run = (more) => collect(journeys, { ...options, seed, ...more });
      const all = run();
      expect(Array.from({ length: 9 }, (_, index) => run({ only: [index] })).flat()).toEqual(all);
      const shards = [1, 2, 3, 4].flatMap((index) => run({ shard: { index, total: 4 } }));
      expect(byId(shards)).toEqual(byId(all));
    }),
    { seed: 1, numRuns: 30 },
  );
});

test("editing one step's payload changes nothing else", () =>
  holds(async (journeys, seed) => {
    const withFirst = (payload) =>
      collect(
        journeys.map((journey) => ({
          ...journey,
          steps: [{ event: 'edited', payload }, ...journey.steps],
        })),
        { seed, users: 5 },
      ).map((event) => (event.name === 'edited' ? { ...event, payload: undefined } : event));
    const greedy = ({ random }) => ({ drawn: random.shuffle([1, 2, 3, 4, 5]) });
    expect(withFirst(greedy)).toEqual(withFirst({ constant: true }));
  }));

test('what state, traits and odds functions draw changes no other value', () => {
  const run = (draws) => {
    const drawing =
      (result) =>
      ({ random }) => (Array.from({ length: draws }, random.next), result);
    const step = {
      event: 'a',
      chance: drawing(0.5),
      payload: ({ random }) => ({ n: random.next() }),
    };
    const persona = definePersona({ id: 'p', traits: drawing({}) });
    return collect(journeyOf([step, step, step], { state: drawing({}), persona }), {
      seed: 1,
      users: 20,
    });
  };
  expect(run(9)).toEqual(run(0));
});

test('turning odds into a function that gives the same number changes nothing', () => {
  const run = (odds) => {
    const branch = [1, 2].map((n) => ({ weight: odds(n), steps: [{ event: `way ${n}` }] }));
    const steps = [
      { event: 'a', chance: odds(0.5) },
      { branch, dropOff: odds(0.2) },
    ];
    return collect(journeyOf(steps, { chance: odds(0.9), sessions: 2 }), { seed: 1, users: 50 });
  };
  expect(run((n) => () => n)).toEqual(run((n) => n));
});

test("the weight functions of a branch do not draw each other's numbers", () => {
  const drawn = [];
  const weight = ({ random }) => drawn.push(random.next());
  const branch = [1, 2].map(() => ({ weight, steps: [] }));
  collect(journeyOf([{ branch, repeat: 3 }]), { seed: 1, users: 2 });
  expect(new Set(drawn).size).toBe(12);
});

test("no digit of an event's id foretells its payload", () => {
  const payload = ({ random }) => ({ tosses: [random.int(0, 1), random.int(0, 1)] });
  const events = collect(journeyOf([{ event: 'a', payload }]), { seed: 1, users: 16_000 });
  const cells = [...events[0].id].flatMap((_, place) =>
    groupBy(
      events.map(({ id, payload }) => ({ digit: id[place], ...payload })),
      'digit',
    ),
  );
  for (const toss of [0, 1]) {
    const scores = cells.map((cell) => zScore(cell, ({ tosses }) => tosses[toss], 0.5));
    expect(Math.max(...scores)).toBeLessThan(5);
  }
});

test('editing a wait changes only timestamps', () => {
  const steps = [
    { event: 'a', repeat: { min: 1, max: 5 } },
    { event: 'b', chance: 0.5 },
  ];
  const run = (timeSpan) =>
    timeless(collect(journeyOf(steps, { timeSpan }), { seed: 1, users: 20 }));
  expect(run({ min: 0, max: 9, distribution: 'normal' })).toEqual(run(5));
});

test('under one seed, two journeys share users but no event or session ids', () => {
  const [one, two] = ['one', 'two'].map((id) =>
    collect({ ...threeSteps, id }, { seed: 1, users: 100 }),
  );
  expect(two.map(({ userId }) => userId)).toEqual(one.map(({ userId }) => userId));
  expect(groupBy([...one, ...two], 'id')).toHaveLength(600);
  expect(groupBy([...one, ...two], 'sessionId')).toHaveLength(200);
});

test('400,000 users are all different', async () => {
  const seen = new Set();
  const journey = journeyOf([{ event: 'a', payload: ({ random }) => ({ token: random.uuid() }) }]);
  const write = ({ id, userId, sessionId, payload }) =>
    void seen.add(id).add(userId).add(sessionId).add(payload.token);
  await generate(journey, { seed: 1, users: 400_000, adapter: { write } });
  expect(seen.size).toBe(4 * 400_000);
});

test('with no seed one is drawn, and the summary replays the run', async () => {
  const adapter = new InMemoryAdapter();
  const { seed, startDate, endDate } = await generate(threeSteps, { users: 5, adapter });
  expect(collect(threeSteps, { users: 5, seed, startDate, endDate })).toEqual(adapter.events);
  expect(stream(threeSteps).seed).not.toBe(seed);
});
