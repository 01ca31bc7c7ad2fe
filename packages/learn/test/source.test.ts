import { collect } from '@synode/core';
import { shop } from '@synode/fixtures';
import { learn } from '@synode/learn';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import '../../testing/test/support/matchers.ts';
import { HELPERS } from '../src/code/helpers.ts';
import { load, logOf, times, twinOf } from './support/logs.ts';
import { ODD_TEXTS, oddLog } from './support/odd-log.ts';

test('a small log gives this module', () => {
  const log = logOf(300, (random) => {
    const device = random.weighted({ mobile: 2, desktop: 1 });
    const view = () => ({ name: 'view', wait: random.int(1000, 9000), payload: { device } });
    const payload = {
      device,
      orderId: `ORD-${random.int(10_000, 99_999)}`,
      total: random.int(10, 200),
    };
    const steps = [view()];
    while (random.chance(0.5)) steps.push(view());
    return random.chance(0.3) ? [...steps, { name: 'buy', wait: 60_000, payload }] : steps;
  });
  expect(learn(log).source).toMatchSnapshot();
});

test('the same log gives the same source, and is left as it was', () => {
  const make = () => collect(shop.journeys, { users: 300, seed: 1 });
  const log = make();
  expect(learn(log).source).toBe(learn({ events: make() }).source);
  expect(log).toEqual(make());
});

test('awkward names, keys and values stay text, and every helper agrees with its source', () => {
  const log = oddLog();
  const learned = learn(log);
  const loaded = load(learned.source);
  const twin = twinOf(loaded, 100);

  for (const name of Object.keys(HELPERS)) expect(learned.source).toContain(`\nfunction ${name}`);
  expect(twin).toEqual(twinOf(learned, 100));
  expect(loaded.traffic).toEqual(learned.traffic);
  expect(new Set(twin.map(({ name }) => name))).toEqual(new Set(ODD_TEXTS));
  expect(new Set(twin.map(({ payload }) => payload["the user's plan"]))).toEqual(
    new Set(ODD_TEXTS),
  );
  expect(new Set(Object.keys(loaded.schemas))).toEqual(new Set(ODD_TEXTS));
  for (const events of [log, twin]) expect(events).toPassSchema(loaded.schemas);
  expect(learned.source).not.toMatch(/[\u2028\u202e\ud800]/u);
});

test('for any log, the source gives the same events, and all of them fit the schemas and the journey', () => {
  const text = fc.oneof(fc.constantFrom(...ODD_TEXTS), fc.string({ unit: 'binary', minLength: 1 }));
  const value = fc.oneof(
    text,
    fc.anything({ withDate: true, withBigInt: true, withMap: true, maxDepth: 3 }),
  );
  const step = fc.record({
    name: fc.oneof(fc.constantFrom('a', 'b'), text),
    payload: fc.dictionary(fc.oneof(fc.constantFrom('x', 'id', 'email'), text), value, {
      maxKeys: 3,
    }),
    session: fc.nat(2),
    wait: fc.oneof(fc.nat(3), fc.nat(1e10)),
  });
  const paths = fc.array(fc.array(step, { minLength: 1, maxLength: 6 }), {
    minLength: 1,
    maxLength: 5,
  });
  const options = fc.record({
    minUsers: fc.integer({ min: 1, max: 12 }),
    maxStates: fc.integer({ min: 1, max: 20 }),
  });

  fc.assert(
    fc.property(paths, options, (kinds, given) => {
      const log = logOf(30, (random) => times(random.int(1, 2), () => random.pick(kinds)).flat());
      const learned = learn(log, given);
      const loaded = load(learned.source);
      const twin = twinOf(loaded, 20);

      expect(twin).toEqual(twinOf(learned, 20));
      expect(Object.keys(learned.journey.steps[0].states).length).toBeLessThanOrEqual(
        given.maxStates,
      );
      for (const events of [log, twin]) {
        for (const { schemas } of [learned, loaded]) expect(events).toPassSchema(schemas);
        expect(events).toFollowJourney(learned.journey);
      }
    }),
    { seed: 1, numRuns: 100 },
  );
});
