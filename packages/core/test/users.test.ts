import { collect, definePersona, stream } from '@synode/core';
import { describe, expect, test } from 'vitest';
import { groupBy, journeyOf, names } from './support/helpers.ts';

const payloads = (events) => events.map(({ payload }) => payload);

describe('userState', () => {
  const persona = definePersona({
    id: 'p',
    traits: ({ userIndex }) => ({ first: userIndex * 10 }),
    state: ({ traits }) => ({ count: traits.first }),
  });
  const counting = (id, more) =>
    journeyOf([{ event: 'a', payload: ({ userState }) => ({ count: userState.count++ }) }], {
      id,
      persona,
      ...more,
    });
  const counts = (journeys, options) =>
    collect(journeys, { seed: 1, users: 2, ...options }).map(({ payload }) => payload.count);

  test("lasts over a user's visits and journeys, and no further", () => {
    expect(counts([counting('one', { sessions: 2 }), counting('two')])).toEqual([
      0, 1, 2, 10, 11, 12,
    ]);
  });

  test("decides a later journey's chance", () => {
    const later = counting('two', { chance: ({ userState }) => userState.count > 5 });
    expect(counts([counting('one'), later])).toEqual([0, 10, 11]);
  });

  test("starts from the run's traits", () => {
    expect(counts(counting('one'), { traits: { first: 7 } })).toEqual([7, 7]);
  });

  test("stays under a run's persona, unless that has a state of its own", () => {
    const journeys = [counting('one'), counting('two')];
    const other = { id: 'other', traits: () => ({ first: 5 }) };
    expect(counts(journeys, { persona: other })).toEqual([5, 6, 5, 6]);
    expect(counts(journeys, { persona: { ...other, state: () => ({ count: 1 }) } })).toEqual([
      1, 2, 1, 2,
    ]);
  });

  test('needs no traits, and is an empty object for each user without a persona', () => {
    const stateOnly = definePersona({ id: 'p', state: () => ({ count: 3 }) });
    expect(counts(counting('one', { persona: stateOnly }))).toEqual([3, 3]);
    const payload = ({ userState }) => ({ count: (userState.count = (userState.count ?? 0) + 1) });
    expect(counts(journeyOf([{ event: 'a', payload }], { sessions: 2 }))).toEqual([1, 2, 1, 2]);
  });

  test('draws nothing that the traits draw', () => {
    const draw = ({ random }) => ({ drawn: random.next() });
    const step = { event: 'a', payload: ({ traits, userState }) => ({ traits, userState }) };
    const run = (state) =>
      payloads(
        collect(journeyOf([step], { persona: { id: 'p', traits: draw, state } }), { seed: 1 }),
      )[0];
    expect(run(draw).traits).toEqual(run(undefined).traits);
    expect(run(draw).userState).not.toEqual(run(draw).traits);
  });

  test('must be returned', () => {
    expect(() => counts(counting('one', { persona: { ...persona, state: () => {} } }))).toThrow(
      "It returned nothing in place of the user's state",
    );
  });
});

describe("the run's traits", () => {
  const persona = definePersona({
    id: 'p',
    traits: ({ random }) => ({
      plan: random.pick(['free', 'pro']),
      age: random.int(18, 80),
      tags: [],
      ...(random.chance(0.05) && { coupon: 'x' }),
    }),
  });
  const payload = ({ traits }) => (traits.tags.push('seen'), traits);
  const journey = journeyOf([{ event: 'a', payload }], { persona });
  const run = (traits, more) => collect(journey, { seed: 1, users: 20, traits, ...more });

  test('replace those traits for every user, and change nothing else', () => {
    const expected = run().map((event) => ({
      ...event,
      payload: { ...event.payload, plan: 'pro' },
    }));
    expect(run({ plan: 'pro', age: undefined })).toEqual(expected);
    expect(run()).not.toEqual(expected);
  });

  test('are copied for each user', () => {
    expect(payloads(run({ tags: ['given'] })).map(({ tags }) => tags)).toEqual(
      Array(20).fill(['given', 'seen']),
    );
  });

  test('may be ones that few users have, or that only a later persona has', () => {
    expect(payloads(run({ coupon: 'y' }, { only: [3] }))).toMatchObject([{ coupon: 'y' }]);
    const other = journeyOf([{ event: 'b' }], {
      id: 'other',
      persona: { id: 'q', traits: () => ({}) },
    });
    expect(collect([other, journey], { traits: { age: 1 } })[1].payload.age).toBe(1);
  });

  test('are refused if no persona returns them', async () => {
    expect(() => run({ paln: 'pro' })).toThrow(
      'collect: traits has "paln", which no persona returns. Did you mean "plan"?',
    );
    await expect(
      stream(journeyOf([{ event: 'a' }]), { traits: { plan: 1 } }).next(),
    ).rejects.toThrow('Give the journey a persona');
  });
});

describe('an anonymous journey', () => {
  const seen = ({ userId }) => ({ userId });
  const steps = [
    { event: 'view', payload: seen },
    { event: 'sign_in', identify: true, payload: seen },
    { event: 'work', payload: seen },
  ];
  const visit = journeyOf(steps, { anonymous: true });
  const options = { seed: 1, users: 3 };
  const anonymity = (journeys) =>
    collect(journeys, { seed: 1 }).map(({ userId, anonymousId }) => userId === anonymousId);

  test('has its anonymousId as userId until the step that identifies, and is otherwise the same', () => {
    const known = collect({ ...visit, anonymous: false }, options);
    const events = collect(visit, options);
    expect(known.filter((event) => 'anonymousId' in event)).toEqual([]);
    expect(groupBy(events, 'anonymousId').map(names)).toEqual(groupBy(known).map(names));
    expect(events).toEqual(
      known.map((event, index) => {
        const { anonymousId } = events[index];
        expect(anonymousId).not.toBe(event.userId);
        const userId = event.name === 'view' ? anonymousId : event.userId;
        return { ...event, anonymousId, userId, payload: { userId } };
      }),
    );
  });

  test('stays signed in on later visits and in later journeys', () => {
    expect(
      anonymity([
        { ...visit, sessions: 2 },
        { ...visit, id: 'later' },
      ]),
    ).toEqual([true, ...Array(8).fill(false)]);
  });

  test('stays anonymous if that step does not happen', () => {
    for (const skipped of [{ chance: 0 }, { repeat: 0 }]) {
      const journey = { ...visit, steps: steps.with(1, { ...steps[1], ...skipped }) };
      expect(anonymity(journey)).toEqual([true, true]);
    }
  });

  test("gives the other journeys' events the anonymousId too, which links them", () => {
    const browsing = { ...visit, steps: [steps[0]] };
    const [first, second] = collect([browsing, journeyOf([steps[2]], { id: 'known' })], {
      seed: 1,
    });
    expect(second.anonymousId).toBe(first.userId);
    expect(second.userId).not.toBe(first.userId);
  });
});
