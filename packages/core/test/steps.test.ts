import { collect } from '@synode/core';
import { describe, expect, test } from 'vitest';
import { ascending, gaps, journeyOf, mean, names, usersOf, zScore } from './support/helpers.ts';

const users = 10_000;
const has = (name) => (events) => names(events).includes(name);
const gapsOf = (steps, options) => gaps(collect(journeyOf(steps, options), { seed: 1 }));

test('an event has ids, a name, a Date and an empty payload unless given one', () => {
  const uuid = expect.stringMatching(/^[\da-f-]{36}$/);
  expect(collect(journeyOf([{ event: 'a' }]))).toStrictEqual([
    {
      id: uuid,
      name: 'a',
      userId: uuid,
      sessionId: uuid,
      timestamp: expect.any(Date),
      payload: {},
    },
  ]);
});

describe('flow', () => {
  test('chance skips a step and goes on', () => {
    const all = usersOf(journeyOf([{ event: 'a', chance: 0.2 }, { event: 'b' }]), { users });
    expect(zScore(all, has('a'), 0.2)).toBeLessThan(4);
    expect(all.filter(has('b'))).toHaveLength(users);
  });

  test('dropOff ends the journey before the step, from any depth, and is decided once', () => {
    const steps = [
      { event: 'a' },
      { steps: [{ event: 'b', dropOff: 0.3, repeat: 5 }] },
      { event: 'c' },
    ];
    const paths = usersOf(journeyOf(steps), { users }).map((events) => names(events).join(''));
    expect(new Set(paths)).toEqual(new Set(['a', 'abbbbbc']));
    expect(zScore(paths, (path) => path === 'a', 0.3)).toBeLessThan(4);
  });

  test('dropOff is decided before chance', () => {
    const steps = [{ event: 'a' }, { event: 'b', chance: 0, dropOff: 1 }, { event: 'c' }];
    expect(names(collect(journeyOf(steps)))).toEqual(['a']);
  });

  test('repeat covers its range evenly', () => {
    const all = usersOf(journeyOf([{ event: 'a' }, { event: 'b', repeat: { min: 0, max: 3 } }]), {
      users,
    });
    for (const length of [1, 2, 3, 4]) {
      expect(zScore(all, (events) => events.length === length, 0.25)).toBeLessThan(4);
    }
  });

  test('a branch follows its weights, which default to 1, and chooses anew on each repeat', () => {
    const branch = [
      { weight: () => 6, steps: [{ event: 'a' }] },
      { steps: [{ event: 'b' }] },
      { weight: 0, steps: [{ event: 'c' }] },
      { weight: 3, steps: [] },
    ];
    const events = collect(journeyOf([{ branch, repeat: users }]), { seed: 1 });
    const taken = Array.from({ length: users }, (_, index) => events[index]?.name);
    expect(zScore(taken, (name) => name === 'a', 0.6)).toBeLessThan(4);
    expect(zScore(taken, (name) => name === 'b', 0.1)).toBeLessThan(4);
    expect(taken).not.toContain('c');
  });
});

describe('waits', () => {
  const draw = (timeSpan) => gapsOf([{ event: 'a', repeat: 20_001, timeSpan }]);

  test('the default is 1 to 10 seconds, spread evenly', () => {
    const waits = ascending(draw(undefined));
    expect(waits[0]).toBeGreaterThanOrEqual(1_000);
    expect(waits.at(-1)).toBeLessThanOrEqual(10_000);
    expect(zScore(waits, (wait) => wait < 1_900, 0.1)).toBeLessThan(4);
  });

  // Each share is that of the distribution cut off at the ends of the range.
  test.each([
    ['uniform', 0.25, 0.25],
    ['normal', 0.5, 0.5],
    ['normal', 1 / 3, 0.1577],
    ['lognormal', 0.2, 0.5054],
    ['lognormal', 0.1, 0.1628],
    ['exponential', 0.25, 0.6439],
    ['exponential', 0.05, 0.1847],
  ])('%s puts below %f of the range a share of %f', (distribution, point, share) => {
    const waits = ascending(draw({ min: 1_000, max: 101_000, distribution }));
    expect(waits[0]).toBeGreaterThanOrEqual(1_000);
    expect(waits.at(-1)).toBeLessThanOrEqual(101_000);
    expect(zScore(waits, (wait) => wait < 1_000 + point * 100_000, share)).toBeLessThan(4);
  });

  test("a step's span replaces the journey's", () => {
    const steps = [{ event: 'a' }, { event: 'b' }, { event: 'c', timeSpan: 0 }];
    expect(gapsOf(steps, { timeSpan: 5 })).toEqual([5, 0]);
    expect(mean(draw({ min: 0, max: 1 }))).toBeCloseTo(0.5, 1);
  });

  test("a user's first event has no wait", () => {
    const date = new Date('2030-05-05T05:05:05Z');
    const journey = journeyOf([{ timeSpan: 50, steps: [{ event: 'a', timeSpan: 60 }] }], {
      sessionGap: 70,
    });
    expect(collect(journey, { startDate: date, endDate: date })[0].timestamp).toEqual(date);
  });

  test("a group's span replaces its first event's usual wait, and adds to a given one", () => {
    const steps = [
      { event: 'start' },
      { timeSpan: 100, repeat: 2, steps: [{ event: 'a' }, { event: 'b' }] },
      { timeSpan: 100, branch: [{ steps: [{ event: 'c', timeSpan: 20 }] }] },
    ];
    expect(gapsOf(steps, { timeSpan: 5 })).toEqual([100, 5, 100, 5, 120]);
  });

  test('a group that makes no event takes no time', () => {
    const steps = [
      { event: 'a' },
      { timeSpan: 100, steps: [{ event: 'b', chance: 0 }] },
      { event: 'c' },
    ];
    expect(gapsOf(steps, { timeSpan: 5 })).toEqual([5]);
  });
});

describe('payloads', () => {
  test('a constant is copied deeply for each event', () => {
    const payload = {
      list: [{ n: 1 }],
      date: new Date(5),
      map: new Map([['k', {}]]),
      set: new Set([1]),
    };
    const [first, second] = collect(journeyOf([{ event: 'a', repeat: 2, payload }]));
    const before = structuredClone(payload);
    first.payload.list[0].n = 2;
    first.payload.date.setTime(6);
    first.payload.map.get('k').added = true;
    first.payload.set.clear();
    expect(second.payload).toEqual(before);
    expect(payload).toEqual(before);
  });

  test('a later change to state does not reach an earlier event', () => {
    const add = ({ state }) => (state.cart.push('item'), { cart: state.cart });
    const journey = journeyOf([{ event: 'a', repeat: 2, payload: add }], {
      state: () => ({ cart: [] }),
    });
    expect(collect(journey).map(({ payload }) => payload.cart.length)).toEqual([1, 2]);
  });

  test('a cycle and a key named __proto__ survive the copy', () => {
    const payload = JSON.parse('{ "__proto__": { "x": 1 }, "inner": {} }');
    payload.inner.outer = payload;
    const [{ payload: copy }] = collect(journeyOf([{ event: 'a', payload }]));
    expect(copy.inner.outer).toBe(copy);
    expect(Object.entries(copy)[0]).toEqual(['__proto__', { x: 1 }]);
    expect(copy.x).toBeUndefined();
  });

  test('the context describes the event, also when it is spread', () => {
    const payload = (context) => {
      const { now, userId, sessionId, userIndex } = { ...context };
      context.now.setTime(0);
      return { now, userId, sessionId, userIndex };
    };
    collect(journeyOf([{ event: 'a', repeat: 2, payload }]), { users: 2 }).forEach(
      (event, index) => {
        const { timestamp: now, userId, sessionId } = event;
        expect(event.payload).toEqual({ now, userId, sessionId, userIndex: index >> 1 });
      },
    );
  });
});
