import { collect, defineGroup, stream } from '@synode/core';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { byId, DAY, drain, groupBy, journeyOf, SEEDED_START, zScore } from './support/helpers.ts';

afterEach(() => vi.restoreAllMocks());

const teams = defineGroup({
  id: 'teams',
  size: { min: 2, max: 5 },
  traits: ({ random, now, size, groupId }) => ({ drawn: [random.next()], now, size, groupId }),
});
const journey = journeyOf([{ event: 'a', payload: ({ group }) => group }]);
const run = (options) => collect(journey, { seed: 1, users: 60, groups: teams, ...options });

test("members share their group's id and traits, and are numbered from 0", () => {
  const groups = groupBy(run({ users: 8_000 }), 'groupId').slice(0, -1);
  for (const members of groups.slice(0, 100)) {
    const [{ groupId: id, timestamp: now, payload }] = members;
    const traits = { drawn: payload.traits.drawn, now, size: members.length, groupId: id };
    expect(members.map((event) => event.payload)).toEqual(
      members.map((_, member) => ({ id, traits, member, size: members.length })),
    );
  }
  expect(new Set(groups.map(([{ payload }]) => payload.traits.drawn[0])).size).toBe(groups.length);
  for (const size of [2, 3, 4, 5]) {
    expect(zScore(groups, ({ length }) => length === size, 0.25)).toBeLessThan(4);
  }
});

test.each([3, () => 3, ({ random }) => random.pick([3, { min: 3, max: 3 }])])(
  'the last group of a run may lack members (%#)',
  (size) => {
    const groups = groupBy(run({ users: 7, groups: { id: 'three', size } }), 'groupId');
    expect(groups.map(({ length }) => length)).toEqual([3, 3, 1]);
    expect(groups[2][0].payload).toMatchObject({ size: 3, traits: {} });
  },
);

test('groups add a groupId, and change nothing else', () => {
  const plain = journeyOf([{ event: 'a', repeat: { min: 1, max: 3 } }]);
  const options = { seed: 1, users: 20 };
  const events = collect(plain, options);
  expect(events.filter((event) => 'groupId' in event)).toEqual([]);
  expect(collect(plain, { ...options, groups: teams })).toEqual(
    events.map((event) => ({ ...event, groupId: expect.stringMatching(/^[\da-f-]{36}$/) })),
  );
});

test.each([undefined, { hours: Array.from({ length: 24 }, (_, hour) => hour % 3) }])(
  'a member is the same alone, in a shard and in a stream (%#)',
  async (traffic) => {
    const options = {
      traffic,
      startDate: new Date(SEEDED_START),
      endDate: new Date(SEEDED_START + DAY),
    };
    const all = run(options);
    expect(all.flatMap((_, index) => run({ ...options, only: [index] }))).toEqual(all);
    const shards = [1, 2, 3].flatMap((index) => run({ ...options, shard: { index, total: 3 } }));
    expect(byId(shards)).toEqual(byId(all));
    expect(await drain(stream(journey, { seed: 1, users: 60, groups: teams, ...options }))).toEqual(
      all,
    );
  },
);

test('a far user is reached without those before, and a group starts at each million', () => {
  const near = [-3, -2, -1, 0, 1].map((offset) => 7e12 + offset);
  const options = { users: 2 ** 50, groups: { id: 'seven', size: 7 } };
  const events = run({ ...options, only: near });
  expect(events.map(({ payload }) => payload.member)).toEqual([5, 6, 0, 0, 1]);
  expect(groupBy(events, 'groupId')).toHaveLength(3);
  expect(near.flatMap((index) => run({ ...options, only: [index] }))).toEqual(events);
});

test("in a stream whose slots are full, a group's now is when its first member does start", async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const brief = journeyOf([...journey.steps, { event: 'b', timeSpan: DAY / 5 }]);
  await drain(stream(brief, { seed: 1, users: 50, groups: teams }));
  expect(warn).not.toHaveBeenCalled();

  const slow = journeyOf([...journey.steps, { event: 'b', timeSpan: DAY }]);
  const events = await drain(stream(slow, { seed: 1, users: 20, groups: teams }));
  const groups = groupBy(events, 'groupId');
  expect(groups.map(([{ payload }]) => payload.traits.now)).toEqual(
    groups.map(([{ timestamp }]) => timestamp),
  );
  expect(warn.mock.calls).toEqual([
    [expect.stringMatching(/waited for a slot.*slots: 'sessions'/)],
  ]);
});

test("a persona reads the group, and a run's groups replace a journey's", () => {
  const persona = { id: 'p', traits: ({ group }) => ({ size: group.size }) };
  const own = journeyOf([{ event: 'a', payload: ({ traits }) => traits }], {
    persona,
    groups: { id: 'own', size: 9 },
  });
  expect(collect(own)[0].payload).toEqual({ size: 9 });
  expect(collect(own, { groups: { id: 'run', size: 4 } })[0].payload).toEqual({ size: 4 });
});

test.each([({ group }) => group.traits.drawn.push(1), ({ group }) => (group.member = 1)])(
  'a group is read-only (%#)',
  (chance) => {
    expect(() => collect(journeyOf([{ event: 'a', chance }]), { groups: teams })).toThrow(
      /not extensible|read only/,
    );
  },
);

test("a member's change to a Set reaches no other member", () => {
  const groups = { id: 'g', size: 3, traits: () => ({ seen: new Set() }) };
  const payload = ({ group, userIndex }) => ({ count: group.traits.seen.add(userIndex).size });
  const events = collect(journeyOf([{ event: 'a', payload }]), { users: 3, groups });
  expect(events.map((event) => event.payload.count)).toEqual([1, 1, 1]);
});

describe('a mistake is refused', () => {
  test("a run's groups that lack a trait of the journey's", () => {
    const reading = journeyOf([{ event: 'a', chance: ({ group }) => group.traits.drawn[0] }]);
    const groups = { id: 'other', size: 2, traits: () => ({ plan: 1 }) };
    expect(() => collect({ ...reading, groups: teams }, { groups })).toThrow(
      /The run's groups replace the journey's.*They have \["plan"\]/,
    );
  });

  test.each([
    [{ id: 'g' }, 'Group "g": size is missing'],
    [{ id: 'g', size: 0 }, 'size must be a whole number from 1 to 1000000'],
    [{ id: 'g', size: { min: 0, max: 2 } }, 'min must be a whole number from 1'],
    [{ id: 'g', size: 2, trait: {} }, 'Did you mean "traits"?'],
  ])('%j', (definition, message) => {
    expect(() => defineGroup(definition)).toThrow(message);
  });

  test.each([
    [
      { size: () => 0 },
      /^Group "teams" failed for user 0 \(seed 1\): size must return a whole number from 1/,
    ],
    [{ traits: () => {} }, "nothing in place of the group's traits"],
    [{ traits: async () => ({}) }, 'must be synchronous'],
  ])('in a function (%#)', (wrong, message) => {
    expect(() => run({ groups: { ...teams, ...wrong } })).toThrow(message);
  });

  test('reading the group in a run that has none', () => {
    const reading = (payload) => () => collect(journeyOf([{ event: 'a', payload }]));
    expect(reading(({ group }) => ({ id: group.id }))).toThrow(
      'context.group is undefined. Pass groups',
    );
    expect(reading((context) => ({ ...context }).nothing.id)).not.toThrow('context.group');
    expect(reading(({ group }) => ({ id: group?.id }))).not.toThrow();
  });

  test('journeys with different groups', () => {
    const journeys = ['one', 'two'].map((id) => ({ ...journey, id, groups: { id, size: 2 } }));
    expect(() => collect(journeys)).toThrow('The journeys "one" and "two" have different groups');
  });
});
