import { defineDataset, defineJourney, definePersona, SynodeError } from '@synode/core';
import { billing, media, saas, shop } from '@synode/fixtures';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createSynode } from '../src/index.ts';
import { openScope } from '../src/internal.ts';
import './support/matchers.ts';

const member = definePersona({
  id: 'member',
  traits: ({ random }) => {
    const plan = random.pick(['free', 'pro']);
    return { plan, seats: plan === 'free' ? 1 : random.int(2, 5), home: { city: 'Oslo', zip: 1 } };
  },
});
const visit = defineJourney({
  id: 'visit',
  persona: member,
  steps: [
    { event: 'view', payload: ({ traits }) => ({ ...traits, tags: ['a', 'b'] }) },
    { event: 'upgrade', chance: ({ traits }) => (traits.plan === 'free' ? 0.1 : 0) },
    { event: 'never', chance: 0 },
    { event: 'leave' },
  ],
});

describe('synode.event', () => {
  test.each(Object.entries({ shop, saas, media, billing }))(
    'makes every event of %s',
    (_, scenario) => {
      const synode = createSynode(1);
      const names = Object.keys(scenario.schemas);
      const events = names.map((name) => synode.event(scenario.journeys, name));
      expect(events.map(({ name }) => name)).toEqual(names);
      expect(events).toPassSchema(scenario.schemas);
    },
  );

  test('is new on each call, the same for a seed, and apart from every other call', () => {
    const names = fc.array(fc.constantFrom('view', 'upgrade'), { minLength: 1 });
    const property = fc.property(fc.nat(), names, (seed, names) => {
      const synode = createSynode(seed);
      const events = names.map((name) => synode.event(visit, name));
      const run = synode.collect(visit, { users: 20 });
      expect([...events, ...run, synode.fork(1).event(visit, 'view')]).toHaveUniqueIds();
      expect(new Set(events.map(({ userId }) => userId)).size).toBe(names.length);

      const again = createSynode(seed);
      expect(again.collect(visit, { users: 20 })).toEqual(run);
      const views = events.filter(({ name }) => name === 'view');
      expect(views.map(() => again.event(visit, 'view'))).toEqual(views);
      expect(synode.random.uuid()).toBe(createSynode(seed).random.uuid());
    });
    fc.assert(property, { seed: 14, numRuns: 10 });
  });

  test('gives the same event for a seed in every release', () => {
    const synode = createSynode(1);
    synode.event(visit, 'upgrade');
    expect(synode.event(visit, 'upgrade')).toMatchInlineSnapshot(`
      {
        "id": "8edef2c0-168b-4c9c-a388-5da96e67d119",
        "name": "upgrade",
        "payload": {},
        "sessionId": "1a5df748-6432-45fa-93a6-941f3fe5b1fa",
        "timestamp": 2026-01-01T00:00:43.154Z,
        "userId": "468e6ecb-b488-4045-8455-d73c06c66c9d",
      }
    `);
  });

  test("reads the helper's rows, which it builds once", () => {
    let built = 0;
    const skus = defineDataset({
      id: 'skus',
      count: 1,
      row: ({ random }) => ({ sku: (built++, random.uuid()) }),
    });
    const journey = defineJourney({
      id: 'rows',
      steps: [{ event: 'view', payload: ({ dataset }) => dataset(skus)[0] }],
    });
    const synode = createSynode(1);
    const payloads = [1, 2].map(() => synode.event(journey, 'view').payload);
    expect(built).toBe(1);
    expect(payloads[1]).toEqual(synode.dataset(skus)[0]);
  });

  test('merges objects deeply, replaces all else, and validates nothing', () => {
    const plain = createSynode(1).event(visit, 'view');
    const payload = { home: { zip: 'none' }, tags: ['c'], seats: undefined, extra: { a: 1 } };
    const overrides = { userId: 'ann', timestamp: new Date(0), context: { a: 1 }, payload };
    const event = createSynode(1).event(visit, 'view', overrides);
    expect(event).toEqual({
      ...plain,
      ...overrides,
      payload: { ...plain.payload, ...payload, home: { city: 'Oslo', zip: 'none' } },
    });
    expect(event.payload.extra).not.toBe(payload.extra);
  });

  test('keeps a key named __proto__ as a key', () => {
    const overrides = JSON.parse('{ "payload": { "__proto__": { "admin": true } } }');
    const { payload } = createSynode(1).event(visit, 'view', overrides);
    expect(Object.keys(payload)).toContain('__proto__');
    expect(payload.admin).toBeUndefined();
  });

  test.each([
    [['veiw'], 'synode.event: the journeys have no event "veiw". Did you mean "view"?'],
    [['refund'], 'The events are "view", "upgrade", "never", "leave".'],
    [[], "the event's name must be a non-empty string"],
    [['never'], 'none of 10,000 users sent "never". It is too rare'],
    [['view', 5], 'the overrides must be a plain object'],
    [['view', { plan: 'pro' }], 'Write { payload: { plan: … } }'],
  ])('refuses %j', (args, message) => {
    expect(() => createSynode(1).event(visit, ...args)).toThrow(message);
  });
});

describe('synode.user', () => {
  test("is the first of a run's users who has the traits and sends the event", () => {
    const withoutTimes = (events) => events.map((event) => ({ ...event, timestamp: undefined }));
    const property = fc.property(fc.nat(), (seed) => {
      const synode = createSynode(seed);
      const run = synode.collect(visit, { users: 300 });
      const userOf = (test) => run.filter(({ userId }) => userId === run.find(test).userId);
      const traits = { plan: 'pro', seats: 3, home: { city: expect.any(String) } };
      expect(withoutTimes(synode.user(visit, { traits }))).toEqual(
        withoutTimes(userOf(({ payload }) => payload.seats === 3)),
      );
      const options = { traits: { plan: 'free' }, reaches: 'upgrade' };
      expect(withoutTimes(synode.user(visit, options))).toEqual(
        withoutTimes(userOf(({ name }) => name === 'upgrade')),
      );
      expect(synode.user(visit, options)).toEqual(
        createSynode(0).user(visit, { ...options, seed }),
      );
    });
    fc.assert(property, { seed: 14, numRuns: 10 });
  });

  test.each([
    [shop, { habit: 'browser', device: 'tablet' }, 'payment_failed'],
    [saas, { plan: { tier: 3 } }, Object.keys(saas.schemas).at(-1)],
    [media, {}, Object.keys(media.schemas).at(-1)],
  ])('finds a user of a scenario (%#)', ({ journeys }, traits, reaches) => {
    const events = createSynode(1).user(journeys, { traits, reaches });
    expect(events).toContainEvent(reaches);
    expect(events).toFollowJourney(journeys);
    expect(new Set(events.map(({ userId }) => userId)).size).toBe(1);
  });

  test('passes over a user with no events, and reads a dataset by its id', () => {
    const rare = defineJourney({
      id: 'rare',
      chance: 0.01,
      steps: [{ event: 'view', payload: ({ dataset }) => dataset('skus')[0] }],
    });
    const preloadedDatasets = [{ id: 'skus', rows: [{ sku: 'a' }] }];
    expect(createSynode(1).user(rare, { preloadedDatasets })).toContainEvent('view', { sku: 'a' });
  });

  test('takes traits from several personas', () => {
    const persona = definePersona({
      id: 'age',
      traits: ({ random }) => ({ age: random.int(1, 9) }),
    });
    const steps = [{ event: 'age', payload: ({ traits }) => traits }];
    const journeys = [visit, defineJourney({ id: 'age', persona, steps })];
    const events = createSynode(1).user(journeys, { traits: { seats: 4, age: 7 } });
    expect(events).toContainEvent('view', { seats: 4 });
    expect(events).toContainEvent('age', { age: 7 });
  });

  test.each([
    [{ reaches: 'upgrad' }, 'synode.user: the journeys have no event "upgrad". Did you mean'],
    [{ reach: 'view' }, 'unknown option "reach"'],
    [{ traits: { plna: 'pro' } }, 'none of 10,000 users has a trait "plna". Did you mean "plan"?'],
    [{ traits: { plan: 'team' } }, /has { plan: "team" }. They have "(free|pro)", "(free|pro)"./],
    [{ traits: { plan: 'free', seats: 2 } }, 'though each occurs. Ask for fewer traits.'],
    [{ traits: { plan: 'pro' }, reaches: 'upgrade' }, 'users with those traits sent "upgrade"'],
    ['view', 'expected an object'],
  ])('refuses %j', (options, message) => {
    expect(() => createSynode(1).user(visit, options)).toThrow(message);
  });

  test('refuses traits where there is no persona', () => {
    const search = () =>
      createSynode(1).user({ ...visit, persona: undefined }, { traits: { a: 1 } });
    expect(search).toThrow(SynodeError);
    expect(search).toThrow('no journey has a persona');
  });
});

test.each([
  ['event', (synode) => [synode.event(visit, 'view')]],
  ['user', (synode) => synode.user(visit)],
])('%s counts as a use of the helper, and its events are kept for the report', (_, make) => {
  const scope = openScope({ base: '0', file: 'a.test.ts', titles: ['a'] }, { keepEvents: true });
  expect(make(scope.synode)).toEqual(scope.events);
  expect(scope.used).toBe(true);
});

test('event and user take a machine with no way out, and user takes groups', () => {
  const paid = { event: 'paid', payload: ({ group }) => ({ seats: group?.size }) };
  const states = { active: { steps: [paid], next: [{ to: 'active' }] } };
  const endless = defineJourney({ id: 'endless', steps: [{ start: 'active', states }] });
  const synode = createSynode(1);
  expect(synode.event(endless, 'paid').name).toBe('paid');
  const events = synode.user(endless, { groups: { id: 'teams', size: 4 } });
  expect(events.map(({ payload }) => payload.seats)).toEqual(Array(100).fill(4));
});
