import { collect, defineJourney } from '@synode/core';
import { billing } from '@synode/fixtures';
import { renderReport } from '@synode/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { countFlow, END, START } from '../src/report/page/count-flow.ts';
import { countFunnel } from '../src/report/page/count-funnel.ts';
import { layoutFlow } from '../src/report/page/layout-flow.ts';
import { selectFlow } from '../src/report/page/select-flow.ts';
import { unpack } from '../src/report/page/unpack.ts';
import { renderTestReport } from '../src/report/render-report.ts';

function dataOf(html: string) {
  const data = JSON.parse(/id="data">(.*?)<\/script>/s.exec(html)![1]);
  return { ...data, users: unpack(data) };
}

function countsIn(html: string, id = 'j') {
  const { flows, funnels, users } = dataOf(html);
  return countFlow(
    flows.find((flow) => flow.id === id),
    funnels,
    users,
  );
}

const count = (events, journeys, id?: string) => countsIn(renderReport(events, { journeys }), id);
const label = (id) => (id === START ? '^' : id === END ? '$' : id);

/** Each count that is not 0, as `[times, users]`. */
function totals({ nodes, edges }) {
  const all = [
    ...[...nodes].map(([id, tally]) => [label(id), tally]),
    ...edges.map((edge) => [`${label(edge.from)} ${label(edge.to)}`, edge]),
  ].filter(([, tally]) => tally.count > 0);
  return Object.fromEntries(all.map(([key, tally]) => [key, [tally.count, tally.users.length]]));
}

/** The same from each user's names, by another method: listing every key, and then filtering. */
function expectedTotals(paths: string[][]) {
  const keysOfUsers = paths
    .filter((path) => path.length > 0)
    .map((path) => ['^', ...path, '$'])
    .map((path) => [...path, ...path.slice(1).map((name, index) => `${path[index]} ${name}`)]);
  const keys = keysOfUsers.flat();
  return Object.fromEntries(
    [...new Set(keys)].map((key) => [
      key,
      [
        keys.filter((one) => one === key).length,
        keysOfUsers.filter((own) => own.includes(key)).length,
      ],
    ]),
  );
}

const pathsOf = (...words: string[]) => words.map((word) => [...word]);
/** A user for each path. */
const eventsOf = (paths: string[][]) =>
  paths.flatMap((path, user) => path.map((name) => ({ name, userId: `u${user}` })));
const stepsOf = (names: Iterable<string>) => [...names].map((event) => ({ event }));
const loop = (names: Iterable<string>) => ({
  start: 'idle',
  states: {
    idle: { next: [{ to: 'busy' }, {}] },
    busy: { steps: stepsOf(names), next: [{ to: 'idle' }] },
  },
});
const journey = (id: string, steps, more = {}) => defineJourney({ id, steps, ...more });

test('a journey gets a flow if it has a state machine at any depth', () => {
  const journeys = [
    journey('plain', [{ steps: stepsOf('a'), repeat: 3 }]),
    journey('top', [loop('a')]),
    journey('deep', [{ branch: [{ steps: stepsOf('a') }, { steps: [{ steps: [loop('bc')] }] }] }]),
  ];
  expect(dataOf(renderReport([], { journeys })).flows).toMatchObject([
    { id: 'top', names: ['a'] },
    { id: 'deep', names: ['a', 'b', 'c'] },
  ]);
});

describe('the counts', () => {
  test('are of neighbours among the names of the journey', () => {
    expect(
      totals(count(eventsOf(pathsOf('axaab', 'ba', 'x')), journey('j', [loop('abc')]))),
    ).toEqual({
      '^': [2, 2],
      a: [4, 2],
      b: [2, 2],
      $: [2, 2],
      '^ a': [1, 1],
      '^ b': [1, 1],
      'a a': [2, 1],
      'a b': [1, 1],
      'b a': [1, 1],
      'a $': [1, 1],
      'b $': [1, 1],
    });
  });

  test("equal an independent count, in any order of arrival, also in a test's report", () => {
    const journeys = journey('j', [loop('abcd')]);
    const cases = fc.array(fc.array(fc.constantFrom(...'abcdxy'))).chain((paths) => {
      const events = eventsOf(paths).map((event, timestamp) => ({ ...event, timestamp }));
      return fc.tuple(
        fc.constant(paths),
        fc.shuffledSubarray(events, { minLength: events.length }),
      );
    });
    fc.assert(
      fc.property(cases, ([paths, events]) => {
        const expected = expectedTotals(paths.map((path) => path.filter((name) => name < 'x')));
        const failed = { journeys, title: '', location: '', failures: [] };
        expect(totals(count(events, journeys))).toEqual(expected);
        expect(totals(countsIn(renderTestReport(events, failed)))).toEqual(expected);
      }),
      { seed: 1 },
    );
  });

  test('keep events named Start and End apart from the start and the end', () => {
    const paths = [['End', 'Start']];
    const counts = count(eventsOf(paths), journey('j', [loop(paths[0])]));
    expect(totals(counts)).toEqual(expectedTotals(paths));
  });
});

describe('billing', () => {
  const events = collect(billing.journeys, { users: 200, seed: 1 });
  const people = [...new Set(events.map(({ anonymousId }) => anonymousId))].map((id) =>
    events.filter(({ anonymousId }) => anonymousId === id),
  );

  test.each([
    ['subscription', '/pricing'],
    ['teamwork', '/invite'],
  ])('counts in %s only its own users, though both send site_visited', (id, path) => {
    const own = people.filter(([first]) => first.payload.path === path);
    const counts = count(events, billing.journeys, id);
    expect(totals(counts)).toEqual(expectedTotals(own.map((list) => list.map(({ name }) => name))));
    expect(counts.leftOut).toHaveLength(people.length - own.length);
  });

  test('has one user for each person, labelled by the id after signing in', () => {
    const { users } = dataOf(renderReport(events));
    expect(people.some((list) => list[0].userId !== list.at(-1).userId)).toBe(true);
    expect(users.map(({ id, events }) => [id, events.length])).toEqual(
      people.map((list) => [list.at(-1).userId, list.length]),
    );
  });
});

describe('with a name that another journey has', () => {
  const some = { chance: 0.5 };
  function expectCounted(journeys, words: string[], counted: string[]) {
    const counts = count(eventsOf(pathsOf(...words)), journeys);
    expect(totals(counts)).toEqual(expectedTotals(pathsOf(...counted)));
  }

  test('a user is left out if that journey has all of their names here, and more', () => {
    const journeys = [journey('j', [loop('sa')], some), journey('other', [loop('sb')], some)];
    expectCounted(journeys, ['sa', 'sb', 'sbsa', 'ss'], ['sa', 'ssa', 'ss']);
  });

  test('a tie goes to the journey whose opening events the user has', () => {
    const other = journey('other', [loop('sb')], some);
    const opensWith = (second) => journey('j', [{ event: 's' }, second, loop('c')], some);
    expectCounted([opensWith({ event: 'a' }), other], ['s', 'sa'], ['sa']);
    for (const unsure of [{ dropOff: 0.1 }, { chance: 0.9 }, { repeat: { min: 0, max: 1 } }]) {
      expectCounted([opensWith({ event: 'a', ...unsure }), other], ['s', 'sa'], ['s', 'sa']);
    }
  });

  test('nobody is left out of a journey that everyone takes', () => {
    expectCounted([journey('j', [loop('sa')]), journey('other', stepsOf('sb'))], ['sb'], ['s']);
  });

  test('nobody is left out for a journey that requires this one', () => {
    const later = journey('later', stepsOf('sb'), { requires: ['j'] });
    expectCounted([journey('j', [loop('sa')], some), later], ['sb'], ['s']);
  });

  test('a flow starts after the funnels that it requires, for users who have them', () => {
    const journeys = [
      journey('first', stepsOf('sb')),
      journey('j', [loop('sa')], { requires: ['first'] }),
    ];
    expectCounted(journeys, ['sbsa', 'sb', 'ssa'], ['sa', 'ssa']);
  });
});

test('a funnel that requires a machine starts after its first state and the steps around it', () => {
  const states = {
    one: { steps: stepsOf('a'), next: [{ to: 'two' }, {}] },
    two: { steps: stepsOf('b') },
  };
  const journeys = [
    journey('j', [{ start: 'one', states }, { event: 'c' }]),
    journey('later', stepsOf('z'), { requires: ['j'] }),
  ];
  const events = eventsOf(pathsOf('acz', 'abcz', 'az', 'cz'));
  const { funnels, users } = dataOf(renderReport(events, { journeys }));
  const [{ reached }] = countFunnel(funnels[1], funnels, users);
  expect(reached.map(({ id }) => id)).toEqual(['u0', 'u1']);
});

describe('the diagram', () => {
  test('has events in the order in which users reach them, and those that nobody sent last', () => {
    const counts = count(eventsOf(pathsOf('abcbd', 'abd', 'ad')), journey('j', [loop('zdcba')]));
    expect(selectFlow(counts).nodes.map(label).join('')).toBe('^abcdz$');
  });

  test('is bounded, stays in its width, and runs no two lines along each other', () => {
    const names = Array.from({ length: 60 }, (_, index) => `e${index}`);
    const journeys = journey('j', [loop(names)]);
    const paths = fc.integer({ min: 1, max: 60 }).chain((size) => {
      const path = fc.array(fc.constantFrom(...names.slice(0, size)), {
        minLength: 1,
        maxLength: 80,
        size: 'max',
      });
      return fc.array(path, { minLength: 1 });
    });
    fc.assert(
      fc.property(paths, fc.integer({ min: 258, max: 800 }), (list, width) => {
        const { boxes, routes } = layoutFlow(selectFlow(count(eventsOf(list), journeys)), width);
        expect(boxes.length).toBeLessThanOrEqual(16);
        expect(routes.length).toBeLessThanOrEqual(32);
        expect(routes.some(({ edge }) => edge.from === START)).toBe(true);
        expect(routes.some(({ edge }) => edge.to === END)).toBe(true);

        const segments = routes.flatMap(({ points }) =>
          points
            .slice(1)
            .map((end, index) =>
              [0, 1].map((axis) => [points[index][axis], end[axis]].sort((a, b) => a - b)),
            ),
        );
        expect(segments.filter(([[left, right]]) => left < 0 || right > width)).toEqual([]);
        const shared = (a, b) => Math.min(a[1], b[1]) - Math.max(a[0], b[0]);
        const along = segments.filter((a, index) =>
          segments.slice(0, index).some((b) => {
            const [x, y] = [shared(a[0], b[0]), shared(a[1], b[1])];
            return Math.min(x, y) === 0 && Math.max(x, y) > 0;
          }),
        );
        expect(along).toEqual([]);
      }),
      { seed: 1 },
    );
  });
});
