import { collect, defineJourney } from '@synode/core';
import { compileJourneys } from '@synode/core/internal/runs';
import { shop } from '@synode/fixtures';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { anyAnonymousJourneys, anyJourneys } from '../../core/test/support/any-journey.ts';
import { buildGraph } from '../src/matchers/follow/graph.ts';
import { advance, startAt } from '../src/matchers/follow/position.ts';
import { matchers } from '../src/internal.ts';
import { allows } from './support/allows.ts';
import { checkout, eventsIn } from './support/matchers.ts';

const journey = (steps, more) => defineJourney({ id: 'journey', steps, ...more });
const follows = (journeys, names, options) =>
  matchers.toFollowJourney.call(
    {},
    [...names].map((name) => ({ name })),
    journeys,
    options,
  ).pass;
const [a, b, c] = [{ event: 'a' }, { event: 'b' }, { event: 'c' }];

describe('over random journeys', () => {
  const forRuns = (property) =>
    fc.assert(
      fc.property(anyJourneys, fc.nat(), fc.nat(), (journeys, seed, place) => {
        property(journeys, { seed, users: 4 }, place);
      }),
      { seed: 1, numRuns: 120 },
    );

  test('whatever is generated follows, and an inserted foreign event is caught', () => {
    forRuns((journeys, options, place) => {
      const events = collect(journeys, options);
      fc.pre(events.length > 0);
      expect(events).toFollowJourney(journeys);
      const index = place % events.length;
      const damaged = events.toSpliced(index, 0, { ...events[index], name: 'foreign' });
      expect(() => expect(damaged).toFollowJourney(journeys)).toThrow(`events[${index}] "foreign"`);
    });
  });

  test('a removed required step is caught', () => {
    forRuns((others, options, place) => {
      const required = [{ event: 'first' }, { event: 'second' }, { event: 'third' }];
      const journeys = others.toSpliced(place % (others.length + 1), 0, journey(required));
      const events = collect(journeys, options);
      const index = events.findLastIndex(({ name }) => name === required[options.seed % 3].event);
      expect(() => expect(events.toSpliced(index, 1)).toFollowJourney(journeys)).toThrow(
        '1 of 4 users left the path',
      );
    });
  });

  test('after any small edit, the result is that of a plain reading of the definitions', () => {
    const outcomes = { true: 0, false: 0 };
    forRuns((journeys, { seed }, place) => {
      const names = collect(journeys, { seed }).map(({ name }) => name);
      fc.pre(names.length > 1 && names.length < 60);
      const at = place % names.length;
      const edits = [
        names,
        names.slice(0, at + 1),
        names.toSpliced(at, 1),
        names.toSpliced(at, 0, names[at]),
        names.toSpliced(at, 1, 'abcde'[seed % 5]),
        [...names, ...names.slice(at)],
      ];
      for (const edited of edits) {
        for (const options of [{}, { complete: true }]) {
          const outcome = allows(journeys, edited, options);
          expect(follows(journeys, edited, options), edited.join('')).toBe(outcome);
          outcomes[outcome]++;
        }
      }
    });
    expect(Math.min(outcomes.true, outcomes.false)).toBeGreaterThan(300);
  });
});

describe('a state machine', () => {
  const NAMES = ['a', 'b', 'c', 'd'];
  const machine = (next, more) =>
    journey([
      {
        start: 'a',
        states: Object.fromEntries(
          Object.entries(next).map(([name, targets]) => [
            name,
            { steps: [{ event: name }], next: targets.map((to) => ({ to })) },
          ]),
        ),
        ...more,
      },
    ]);

  test('allows a path if it has each transition, and no other', () => {
    const targets = fc.subarray(NAMES).map((names) => [...names, undefined]);
    const tables = fc.record(Object.fromEntries(NAMES.map((name) => [name, targets])));
    const paths = fc.array(fc.constantFrom(...NAMES), { maxLength: 4 });
    const outcomes = { true: 0, false: 0 };
    fc.assert(
      fc.property(tables, paths, (table, rest) => {
        const path = ['a', ...rest];
        const hasEach = rest.every((to, index) => table[path[index]].includes(to));
        expect(follows(machine(table), path)).toBe(hasEach);
        outcomes[hasEach]++;
      }),
      { seed: 1, numRuns: 400 },
    );
    expect(Math.min(outcomes.true, outcomes.false)).toBeGreaterThan(100);
  });

  test('ends only where a transition leaves it, and names what may come next', () => {
    const loop = machine({ a: ['b'], b: ['b', 'c'], c: [] });
    expect(['abbc', 'abb', 'ac', 'abca'].map((path) => follows(loop, path))).toEqual([
      true,
      false,
      false,
      false,
    ]);
    const events = [...'aba'].map((name) => ({ name }));
    expect(() => expect(events).toFollowJourney(loop)).toThrow(
      /unexpected "a" after "b"[^]*"b" or "c"/,
    );
  });

  test('with no way out may stop anywhere, and is still held to its transitions', () => {
    const endless = machine({ a: ['b'], b: ['a'] });
    const events = collect(endless, { seed: 1, users: 20, until: new Date('2026-01-01T01:00Z') });
    expect(events).toFollowJourney(endless);
    expect(follows(endless, 'abb')).toBe(false);
    expect(follows(endless, 'ab', { complete: true })).toBe(false);
  });
});

test('visitors who sign in follow their journeys as one user, also when until cuts them short', () => {
  fc.assert(
    fc.property(anyAnonymousJourneys, fc.nat(), (journeys, seed) => {
      const events = collect(journeys, { seed, users: 4 });
      fc.pre(events.length > 0);
      expect(events).toFollowJourney(journeys);
      const until = events[seed % events.length].timestamp;
      expect(collect(journeys, { seed, users: 4, until })).toFollowJourney(journeys, {
        complete: false,
      });
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('nested repeats of one name allow exactly the lengths that they can make', () => {
  const range = fc.tuple(fc.nat(4), fc.nat(2)).map(([min, more]) => ({ min, max: min + more }));
  fc.assert(
    fc.property(range, range, range, range, (inner, beside, outer, sessions) => {
      const steps = [
        { repeat: outer, steps: [{ ...a, repeat: inner }] },
        { ...a, repeat: beside },
      ];
      const journeys = [journey(steps, { sessions })];
      for (let length = 1; length <= 24; length++) {
        const names = 'a'.repeat(length);
        expect(follows(journeys, names), names).toBe(allows(journeys, names));
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});

describe('where events may stop', () => {
  const steps = journey([a, { ...b, dropOff: 0.5 }, c]);

  test.each([
    [undefined, [true, false, true]],
    [true, [false, false, true]],
    [false, [true, true, true]],
  ])('with complete: %s', (complete, outcomes) => {
    expect(['a', 'ab', 'abc'].map((names) => follows(steps, names, { complete }))).toEqual(
      outcomes,
    );
    expect(follows(steps, 'ac', { complete })).toBe(false);
  });

  test('a drop-off comes before a step, and not between its repeats', () => {
    const twice = journey([a, { ...b, dropOff: 0.5, repeat: 2 }]);
    expect(['a', 'ab', 'abb'].map((names) => follows(twice, names))).toEqual([true, false, true]);
  });
});

test('odds of 0 and 1 are taken at their word, and a function may go either way', () => {
  expect(follows(journey([a, { ...b, chance: 0 }]), 'ab')).toBe(false);
  expect(follows(journey([a, { ...b, dropOff: 1 }]), 'ab')).toBe(false);
  expect(follows(journey([{ branch: [{ weight: 0, steps: [a] }, { steps: [b] }] }]), 'a')).toBe(
    false,
  );
  expect(follows(journey([a, { ...b, chance: () => 0 }]), 'ab')).toBe(true);
  expect(follows(journey([a, { ...b, chance: () => 1 }]), 'a')).toBe(true);
});

test('a journey that requires another comes after a completed visit, and only then', () => {
  const journeys = [
    journey([a, { ...b, dropOff: 0.5 }], { sessions: { min: 1, max: 2 } }),
    journey([c], { id: 'later', requires: ['journey'] }),
  ];
  const allowed = ['a', 'aa', 'ac', 'aac', 'ab', 'abc', 'abac', 'aabc', 'c', 'aaa'].filter(
    (names) => follows(journeys, names),
  );
  expect(allowed).toEqual(['a', 'aa', 'abc', 'abac', 'aabc']);
});

test('users may be interleaved, and session ids may be missing or unrelated to journeys', () => {
  const journeys = [journey([a, b]), journey([c], { id: 'later' })];
  const events = eventsIn('a bob:a bob:b b c bob:c');
  expect(events).toFollowJourney(journeys);
  expect(events.map((event) => ({ ...event, sessionId: 'tab' }))).toFollowJourney(journeys);
  expect(events.map((event) => ({ ...event, sessionId: event.id }))).toFollowJourney(journeys);
});

test('a double fire that looks like the next journey is still named as the cause', () => {
  const journeys = [
    journey([a, { ...b, dropOff: 0.5 }]),
    journey([a, { ...c, dropOff: 0.5 }], { id: 'later' }),
  ];
  expect(() => expect(eventsIn('a a b a c')).toFollowJourney(journeys)).toThrow(
    '"a" came twice, at events[0] and events[1]. A double fire?',
  );
});

describe('the cause', () => {
  const causesOf = (events, journeys) =>
    matchers.toFollowJourney
      .call({}, events, journeys)
      .message()
      .match(/^ {2}(cause|or) .*/gm);

  test('is each kind of mistake that explains the events equally well', () => {
    const rounds = journey([{ repeat: { min: 1, max: 2 }, steps: [a, b] }]);
    expect(causesOf(eventsIn('a a b'), rounds)).toEqual([
      '  cause     It came twice in a row, at events[0] and events[1]. A double fire?',
      '  or        "b" is missing before it.',
    ]);
  });

  test('may lie before the event that shows it', () => {
    const [d, e] = [{ event: 'd' }, { event: 'e' }];
    const fork = journey([a, { branch: [{ steps: [b, c, d] }, { steps: [c, e] }] }]);
    expect(causesOf(eventsIn('a c d'), fork)).toEqual([
      '  cause     "b" is missing before events[1] "c".',
    ]);
  });

  test.each([
    ['is missing', (path, at) => path.toSpliced(at, 1)],
    ['A double fire?', (path, at) => path.toSpliced(at, 0, path[at])],
    ['Wrong order', (path, at) => path.toSpliced(at - 1, 2, path[at], path[at - 1])],
  ])(
    'has "%s" wherever that mistake is planted in the shop and a cause is given',
    (kind, plant) => {
      const explained = Array.from({ length: 15 }, (_, seed) => collect(shop.journeys, { seed }))
        .flatMap((path) => path.slice(1).map((_, before) => plant(path, before + 1)))
        .map((events) => causesOf(events, shop.journeys)?.join('\n'))
        .filter(Boolean);
      expect(explained.length).toBeGreaterThan(20);
      expect(explained.filter((causes) => !causes.includes(kind))).toEqual([]);
    },
  );
});

describe('ignore', () => {
  test('leaves names out of the events and the steps', () => {
    const events = eventsIn('$identify $ping product_view page_view page_view');
    expect(events).toFollowJourney(checkout, { ignore: [/^\$/g, 'page_view'] });
    expect(events).not.toFollowJourney(checkout, { ignore: [/^\$/g] });
  });

  test('may not leave nothing, also under .not', () => {
    const assertion = () => expect(eventsIn('a')).not.toFollowJourney(checkout, { ignore: ['a'] });
    expect(assertion).toThrow('every event is ignored');
  });
});

describe('big counts', () => {
  const upTo = (max) => ({ min: 0, max });
  const nested = (depth, step) => (depth === 0 ? a : { ...step, steps: [nested(depth - 1, step)] });

  test('are exact', () => {
    const beats = journey([{ ...a, repeat: { min: 5_000, max: 5_001 } }, b]);
    const outcomes = [4_999, 5_000, 5_001, 5_002].map((n) => follows(beats, `${'a'.repeat(n)}b`));
    expect(outcomes).toEqual([false, true, true, false]);
  });

  // The readings that are kept open are the cost of an event, on any machine.
  test.each([
    [
      'side by side',
      journey([
        { ...a, repeat: upTo(1e5) },
        { ...a, repeat: 1e5 },
      ]),
    ],
    ['nested', journey([{ repeat: 1e3, steps: [{ ...a, repeat: { min: 2, max: 1e3 } }] }])],
    ['of optional steps', journey([{ repeat: 1e6, steps: [{ ...a, chance: 0.5 }] }])],
    ['of visits', journey([{ ...a, dropOff: 0.5, repeat: upTo(9) }], { sessions: 1e6 })],
    ['nested 6 deep', journey([nested(6, { repeat: { min: 1, max: 3 } })])],
    ['nested 6 deep and optional', journey([nested(6, { repeat: upTo(3) })])],
  ])('%s keep few readings open', (_, definition) => {
    const reading = { allowsDropOff: true, ignores: () => false };
    let position = startAt(buildGraph(compileJourneys(definition), reading).start);
    let most = 0;
    for (let taken = 0; taken < 300; taken++) {
      position = advance(position, 'a');
      most = Math.max(most, position.next.get('a').length);
    }
    expect(most).toBeLessThanOrEqual(8);
  });
});

test('a journey of thousands of optional steps needs no deep stack', () => {
  const steps = Array.from({ length: 10_000 }, (_, index) => ({ event: `e${index}`, chance: 0.5 }));
  expect(eventsIn('e5 e9999')).toFollowJourney(journey(steps));
});
