import { collect, stream } from '@synode/core';
import { describe, expect, test } from 'vitest';
import {
  DAY,
  gaps,
  groupBy,
  journeyOf,
  names,
  SEEDED_START,
  times,
  usersOf,
  zScore,
} from './support/helpers.ts';

const state = (event, next) => ({ steps: [{ event }], next });
const machineOf = (states, more) => ({ start: Object.keys(states)[0], states, ...more });
const oneUser = (steps, options) => collect(journeyOf(steps, options), { seed: 1 });
const [a, z] = [{ event: 'a' }, { event: 'z' }];

test('each transition is taken as often as its weight', () => {
  const weights = { trial: { active: 3, end: 7 }, active: { active: 8, gone: 1, trial: 1 } };
  const next = (from) =>
    Object.entries(weights[from]).map(([to, weight]) => ({
      to: to === 'end' ? undefined : to,
      weight: to === 'gone' ? () => true : weight,
    }));
  const machine = machineOf({
    trial: state('trial', next('trial')),
    active: state('active', [...next('active'), { weight: 0 }]),
    gone: state('gone'),
  });
  const pairs = usersOf(journeyOf([machine, { event: 'end' }]), { users: 20_000 }).flatMap(
    (events) => events.slice(1).map(({ name }, index) => [events[index].name, name]),
  );
  for (const [from, targets] of Object.entries(weights)) {
    const taken = pairs.filter((pair) => pair[0] === from).map((pair) => pair[1]);
    expect(new Set(taken)).toEqual(new Set(Object.keys(targets)));
    for (const [to, weight] of Object.entries(targets)) {
      expect(zScore(taken, (name) => name === to, weight / 10)).toBeLessThan(4);
    }
  }
});

test.each([undefined, [], [{}]])(
  'a state whose next is %j goes on to the following step',
  (next) => {
    expect(names(oneUser([machineOf({ only: state('a', next) }), z]))).toEqual(['a', 'z']);
  },
);

test('a machine takes the options of every step, and may be inside a state', () => {
  const inner = machineOf({ one: state('b', [{ to: 'two' }]), two: state('c') });
  const outer = machineOf({ one: { steps: [a, inner] } }, { repeat: 2, timeSpan: 500 });
  const events = oneUser([outer, { ...outer, chance: false }, z], { timeSpan: 1 });
  expect(names(events).join('')).toBe('abcabcz');
  expect(gaps(events)).toEqual([1, 1, 500, 1, 1, 1]);
});

test('a drop-off in a state ends the visit, and the journey is not completed', () => {
  const first = journeyOf([
    machineOf({ loop: { steps: [a, { ...z, dropOff: true }], next: [{ to: 'loop' }] } }),
    z,
  ]);
  const second = journeyOf([z], { id: 'second', requires: [first] });
  expect(names(collect([first, second], { seed: 1 }))).toEqual(['a']);
});

describe("a transition's wait", () => {
  const after = (next, steps) =>
    oneUser([machineOf({ one: state('a', next), two: { steps } })], { timeSpan: 1 });

  test("replaces the usual wait, and adds to the event's own", () => {
    expect(gaps(after([{ to: 'two' }], [z]))).toEqual([1]);
    expect(gaps(after([{ to: 'two', timeSpan: 50 }], [z, z]))).toEqual([50, 1]);
    expect(gaps(after([{ to: 'two', timeSpan: 50 }], [{ ...z, timeSpan: 7 }]))).toEqual([57]);
  });

  test('passes though no event follows, also before the first event', () => {
    const silent = machineOf({
      one: { next: [{ to: 'two', timeSpan: 20 }] },
      two: { next: [{ timeSpan: 30 }] },
    });
    const skipped = { timeSpan: 9_000, steps: [{ ...a, chance: 0 }] };
    const events = oneUser([silent, a, { timeSpan: 3, steps: [silent] }, skipped, z]);
    expect(gaps(events)).toEqual([53]);
    expect(times(events)[0] - times(oneUser([a]))[0]).toBe(50);
  });

  test('has passed when the next state decides its drop-off', () => {
    const seen = [];
    const dropOff = ({ now }) => (seen.push(+now), false);
    expect(times(after([{ to: 'two', timeSpan: 50 }], [{ ...z, dropOff }])).slice(1)).toEqual(seen);
  });
});

describe('newSession', () => {
  const run = (newSession, more) => {
    const counted = { event: 'a', repeat: 2, payload: ({ state }) => ({ ...state, n: state.n++ }) };
    const states = {
      one: { steps: [counted], next: [{ to: 'two', newSession }] },
      two: { steps: [counted] },
    };
    const makeState = ({ random, sessionId }) => ({ n: 0, drawn: random.next(), sessionId });
    return oneUser([machineOf(states)], { state: makeState, timeSpan: 1, sessions: 2, ...more });
  };

  test('gives a new sessionId and a new state', () => {
    const sessions = groupBy(run(true), 'sessionId');
    expect(sessions.map((events) => events.map(({ payload }) => payload.n))).toEqual(
      Array(4).fill([0, 1]),
    );
    expect(new Set(sessions.map(([{ payload }]) => payload.drawn)).size).toBe(4);
    expect(sessions.every(([{ payload, sessionId }]) => payload.sessionId === sessionId)).toBe(
      true,
    );
    expect(groupBy(run(false), 'sessionId')).toHaveLength(2);
  });

  test("waits for the journey's sessionGap, and changes no event's id", () => {
    expect(gaps(run(true, { sessionGap: 900 }))).toEqual([1, 900, 1, 900, 1, 900, 1]);
    expect(run(true).map(({ id }) => id)).toEqual(run(false).map(({ id }) => id));
  });
});

test("a machine's choices draw nothing that the steps around it draw", () => {
  const around = (middle) =>
    collect(journeyOf([{ ...a, chance: 0.5 }, middle, { ...z, repeat: { min: 0, max: 5 } }]), {
      seed: 1,
      users: 50,
    });
  const silent = machineOf({ loop: { next: [{ to: 'loop', weight: 3 }, {}] } });
  expect(around(silent)).toEqual(around({ ...a, chance: 0 }));
});

describe('a wrong machine is refused', () => {
  test.each([
    [
      machineOf({ active: state('a', [{ to: 'actve' }]) }),
      'steps[0].states.active.next[0]: to is "actve", which names no state. Did you mean "active"?',
    ],
    [
      machineOf({ 'past due': state('a', [{ to: 'constructor' }]) }),
      'states["past due"].next[0]: to is "constructor", which names no state. The states are ["past due"].',
    ],
    [{ start: 'gone', states: { one: {} } }, 'steps[0]: start is "gone", which names no state'],
    [{ states: { one: {} } }, "start is missing. Pass the first state's name"],
    [{ start: 'one', states: {} }, 'states must be an object with at least one state'],
    [machineOf({ one: { nxt: [] } }), 'unknown option "nxt". Did you mean "next"?'],
    [machineOf({ one: { next: ['one'] } }), 'next[0]: expected an object, but got "one"'],
    [
      machineOf({ one: { next: [{ weight: 0 }, { weight: false }] } }),
      'states.one.next: every weight is 0',
    ],
    [
      machineOf({ one: { steps: [{ event: 'a', repeat: -1 }] } }),
      'steps[0].states.one.steps[0] ("a"): repeat must be',
    ],
  ])('%j', (machine, message) => {
    expect(() => journeyOf([machine])).toThrow(message);
  });

  test('and an error at run time names the state or the transition', () => {
    const run = (transition) => () => oneUser([machineOf({ one: state('a', [transition]) })]);
    expect(run({ weight: () => 0 })).toThrow(/states\.one failed for user 0.*at least one above 0/);
    expect(run({ timeSpan: () => -1 })).toThrow(
      /states\.one\.next\[0\] failed.*timeSpan must return/,
    );
  });
});

describe('a machine with no way out', () => {
  const daily = (to) => ({ to, timeSpan: DAY });
  const loop = (steps, ...more) => machineOf({ loop: { steps, next: [daily('loop'), ...more] } });
  const trap = machineOf({
    first: state('a', [{}, daily('loop')]),
    loop: state('a', [daily('loop')]),
  });
  const until = new Date(SEEDED_START + 10 * DAY);

  test.each([
    ['a plain loop', loop([a])],
    ['an exit of weight 0', loop([a], { weight: 0 })],
    [
      'a drop-off that cannot be reached',
      loop([a, { chance: 0, steps: [{ ...z, dropOff: 0.5 }] }]),
    ],
    ['a drop-off before it', { ...loop([a]), dropOff: 0.1 }],
    ['a loop beside an exit', trap],
    [
      'a loop inside a state',
      machineOf({ outer: { steps: [{ branch: [{ steps: [loop([a])] }] }] } }),
    ],
    ['a loop with no event', loop([])],
  ])('is refused before any work, unless the run has until: %s', (_, machine) => {
    const journey = journeyOf([machine]);
    expect(() => stream(journey)).toThrow(/states\.loop: there is no way out.*pass until/);
    const events = collect(journey, { seed: 1, users: 20, until });
    expect(events.filter(({ timestamp }) => timestamp > until)).toEqual([]);
  });

  test.each([
    ['a drop-off', loop([{ steps: [{ ...a, dropOff: 0.2 }] }])],
    ['an exit whose weight is a function', loop([a], { weight: () => 1 })],
    [
      'no way in',
      machineOf({
        first: state('a', [{}, { to: 'loop', weight: 0 }]),
        loop: state('a', [daily('loop')]),
      }),
    ],
  ])('is not one with %s', (_, machine) => {
    expect(collect(journeyOf([machine]), { seed: 1, users: 20 }).length).toBeGreaterThan(10);
  });

  test('has each of its events up to until', () => {
    expect(collect(journeyOf([loop([a])]), { seed: 1, until })).toHaveLength(10);
  });

  test('meets a limit if its functions never let the user out', () => {
    const spin = (steps) =>
      machineOf({ loop: { steps, next: [{ to: 'loop' }, { weight: () => 0 }] } });
    expect(() => oneUser([spin([])])).toThrow(
      /looped 10,000,000 times without an event.*a way out/,
    );
  });
});
