import { collect } from '@synode/core';
import { compareEvents, learn } from '@synode/learn';
import { describe, expect, test } from 'vitest';
import '../../testing/test/support/matchers.ts';
import { logOf, shareOf, START, times, twinOf, usersOf } from './support/logs.ts';

const [HOUR, DAY] = [3_600_000, 86_400_000];
const stateNames = ({ journey }) => Object.keys(journey.steps[0].states);
const pathsOf = (events) => usersOf(events).map((user) => user.map(({ name }) => name).join(' '));
const waitsOf = (events, name) =>
  events.flatMap((event, index) =>
    event.name === name ? event.timestamp - events[index - 1].timestamp : [],
  );
const browse = (random, count) => times(count, () => random.weighted({ a: 5, b: 3, c: 2 }));

describe('paths', () => {
  test('a name that leads to different places gets a state for each', () => {
    const learned = learn(
      logOf(200, (random) =>
        random.pick([
          ['ad', 'page', 'buy'],
          ['mail', 'page', 'read'],
        ]),
      ),
    );
    expect(new Set(pathsOf(twinOf(learned)))).toEqual(new Set(['ad page buy', 'mail page read']));
    expect(stateNames(learned)).toEqual(
      expect.arrayContaining(['page', expect.stringMatching(/^page_after_(ad|mail)$/)]),
    );
  });

  test('names that follow each other by chance get one state each', () => {
    const log = logOf(2000, (random) => {
      const names = browse(random, 1);
      while (random.chance(0.8)) names.push(...browse(random, 1));
      return names;
    });
    expect(stateNames(learn(log)).sort()).toEqual(['a', 'b', 'c', 'start']);
  });

  test('what happens once to a user is remembered through a loop', () => {
    const loop = (random) => browse(random, random.int(1, 8));
    const log = logOf(2000, (random) => [
      ...loop(random),
      ...(random.chance(0.7) ? ['pay', ...loop(random)] : []),
    ]);
    const paths = pathsOf(twinOf(learn(log)));
    expect(Math.abs(shareOf(paths, (path) => path.includes('pay')) - 0.7)).toBeLessThan(0.03);
    expect(shareOf(paths, (path) => /pay.*pay/.test(path))).toBeLessThan(0.02);
  });

  test('what only some users do, again and again, reaches only those', () => {
    const log = logOf(2000, (random) => {
      const isFan = random.chance(0.3);
      return times(random.int(2, 40), () =>
        isFan && random.chance(0.05) ? 'like' : browse(random, 1)[0],
      );
    });
    const reach = (events) => shareOf(pathsOf(events), (path) => path.includes('like'));
    expect(Math.abs(reach(twinOf(learn(log), 4000)) - reach(log))).toBeLessThan(0.03);
  });

  test('events count in time order, and in the order given if their times are equal', () => {
    const log = logOf(10, () => ['a', { name: 'b', wait: 0 }, 'c']);
    const shuffled = [
      ...log.filter(({ name }) => name === 'c'),
      ...log.filter(({ name }) => name !== 'c'),
    ];
    expect(pathsOf(twinOf(learn(shuffled), 1))).toEqual(['a b c']);
  });

  test.each([
    ['a narrow range', (random) => browse(random, random.int(30, 40))],
    [
      'a long tail',
      (random) => browse(random, Math.min(Math.floor(random.float(0, 1) ** -1), 300)),
    ],
    [
      'two peaks',
      (random) => browse(random, random.chance(0.6) ? random.int(1, 2) : random.int(30, 40)),
    ],
    [
      'fixed last steps',
      (random) => [...browse(random, random.int(10, 14)), 'save', 'close', 'leave'],
    ],
    [
      'steps in any order',
      (random) => [
        'open',
        ...random.shuffle([...'abcd']),
        ...(random.chance(0.3) ? ['redo'] : []),
        'close',
      ],
    ],
  ])('with %s, new users are matched about as well as by the log itself', (_, send) => {
    const [log, heldOut] = [logOf(2000, send, 1), logOf(1000, send, 2)];
    const [floor, twin] = [log, twinOf(learn(log))].map((events) => compareEvents(heldOut, events));
    expect(twin.lengths - floor.lengths).toBeLessThan(0.06);
    expect(twin.sequences - floor.sequences).toBeLessThan(0.03);
  });

  test('users with thousands of events each still end', () => {
    const twin = twinOf(learn(logOf(12, (random) => browse(random, 3000))), 12);
    expect(twin.length / 12).toBeGreaterThan(2500);
    expect(twin.length / 12).toBeLessThan(3500);
  });
});

describe('maxStates', () => {
  const log = logOf(1000, (random) => random.shuffle([...'abcde']));

  test('trades size for fidelity, and the log follows the journey at any size', () => {
    const results = [1, 3, 6, 30, 100].map((maxStates) => {
      const learned = learn(log, { maxStates });
      expect(stateNames(learned).length).toBeLessThanOrEqual(maxStates);
      expect(log).toFollowJourney(learned.journey);
      return { lines: learned.source.split('\n').length, ...compareEvents(log, twinOf(learned)) };
    });
    for (const [index, { lines, sequences }] of results.slice(1).entries()) {
      expect(lines).toBeGreaterThan(results[index].lines);
      expect(sequences).toBeLessThan(results[index].sequences);
    }
  });

  test('below the number of names, the rarest share a state', () => {
    const learned = learn(
      logOf(100, (random) => ['view', 'view', random.pick(['buy', 'share', 'save'])]),
      { maxStates: 2 },
    );
    expect(stateNames(learned)).toEqual(['view', 'other']);
    expect(new Set(twinOf(learned).map(({ name }) => name))).toEqual(
      new Set(['view', 'buy', 'share', 'save']),
    );
  });
});

describe('waits', () => {
  test('are learned for each transition, and an exact one stays exact', () => {
    const log = logOf(500, (random) => [
      'a',
      { name: 'b', wait: random.int(2000, 4000) },
      { name: 'c', wait: 14 * DAY + 1 },
    ]);
    const twin = twinOf(learn(log));
    expect(waitsOf(twin, 'b').filter((wait) => wait < 2000 || wait > 4000)).toEqual([]);
    expect(shareOf(waitsOf(twin, 'b'), (wait) => wait < 3000)).toBeCloseTo(0.5, 1);
    expect(new Set(waitsOf(twin, 'c'))).toEqual(new Set([14 * DAY + 1]));
  });

  test('differ between the same two names where the states do', () => {
    const log = logOf(200, () => [
      'trial',
      'bill',
      { name: 'pay', wait: HOUR },
      'bill',
      { name: 'pay', wait: DAY },
      'end',
    ]);
    expect(waitsOf(twinOf(learn(log), 1), 'pay')).toEqual([HOUR, DAY]);
  });

  test('are whole days in a log that has only dates', () => {
    const wait = (random) =>
      random.weighted([
        [0, 5],
        [DAY, 3],
        [2 * DAY, 2],
      ]);
    const waits = waitsOf(
      twinOf(learn(logOf(2000, (random) => ['a', { name: 'b', wait: wait(random) }]))),
      'b',
    );
    expect(new Set(waits)).toEqual(new Set([0, DAY, 2 * DAY]));
    expect(shareOf(waits, (one) => one === DAY)).toBeCloseTo(0.3, 1);
  });

  test('of a transition that few users made are not kept', () => {
    const log = logOf(100, (_, index) => [
      'a',
      index < 3 ? { name: 'rare', wait: 7_777_000 } : 'b',
    ]);
    expect(new Set(waitsOf(twinOf(learn(log)), 'rare'))).not.toContain(7_777_000);
    expect(learn(log).source).not.toContain('777');
  });
});

describe('sessions', () => {
  const sessionsOf = (log) => {
    const ids = twinOf(learn(log), 1).map(({ sessionId }) => sessionId);
    return ids.map((id) => [...new Set(ids)].indexOf(id));
  };
  const inSessions = (...ids) =>
    logOf(20, () => ids.map((sessionId, index) => ({ name: `e${index}`, sessionId, wait: DAY })));

  test('start where the log has a new id', () => {
    expect(sessionsOf(inSessions('x', 'x', 'y', '', 'y', 'z'))).toEqual([0, 0, 1, 1, 1, 2]);
  });

  test('that overlap are not counted twice', () => {
    expect(sessionsOf(inSessions('x', 'y', 'x', 'y'))).toEqual([0, 1, 1, 1]);
  });

  test('are not guessed from the waits', () => {
    expect(sessionsOf(inSessions('', undefined, ''))).toEqual([0, 0, 0]);
  });
});

describe('traffic', () => {
  const journey = { id: 'visit', steps: [{ event: 'view' }] };
  const hours = times(24, (hour) => (hour < 12 ? 1 : 3));
  const learnedFrom = (days, weekdays) => {
    const dates = { startDate: new Date(START), endDate: new Date(START + days * DAY) };
    return learn(
      collect(journey, { users: 20_000, seed: 1, ...dates, traffic: { hours, weekdays } }),
    ).traffic;
  };
  const near = (weights) => {
    const total = weights.reduce((a, b) => a + b);
    return weights.map((weight) =>
      expect.toSatisfy((it) => Math.abs(it / ((100 * weight) / total) - 1) < 0.06),
    );
  };

  test('comes back from a log that has some weekdays more often than others', () => {
    const weekdays = [1, 2, 2, 2, 2, 2, 4];
    expect(learnedFrom(10.5, weekdays)).toEqual({ hours: near(hours), weekdays: near(weekdays) });
  });

  test('is even over the weekdays that the log does not cover', () => {
    expect(learnedFrom(1)).toEqual({ hours: near(hours), weekdays: near(times(7, () => 1)) });
  });

  test('allows a run on a weekday on which nobody started', () => {
    const traffic = learnedFrom(14, [1, 1, 1, 1, 0, 1, 1]);
    expect(traffic.weekdays[4]).toBe(0.01);
    expect(collect(journey, { users: 3, seed: 1, traffic })).toHaveLength(3);
  });
});
