import { collect, defineJourney, InMemoryAdapter, SynodeError } from '@synode/core';
import { renderReport } from '@synode/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { countFunnel } from '../src/report/page/count-funnel.ts';
import { percent } from '../src/report/page/format.ts';
import { groupIssues } from '../src/report/page/group-issues.ts';
import { inferFunnel } from '../src/report/page/infer-funnel.ts';
import { timeBuckets, timeRange } from '../src/report/page/time-buckets.ts';
import { unpack } from '../src/report/page/unpack.ts';
import { LITERAL } from '../src/report/report-data.ts';

/** What the page's script reads from a report. */
function read(events, options?) {
  const [, json] = /id="data">(.*?)<\/script>/s.exec(renderReport(events, options))!;
  const data = JSON.parse(json);
  const users = unpack(data);
  return { ...data, users, events: users.flatMap((user) => user.events) };
}

/** A user for each word, with an event for each letter. */
const spelling = (...words: string[]) =>
  words.flatMap((word, user) => [...word].map((name) => ({ name, userId: `u${user}` })));

const payloadOf = (payload) => JSON.parse(read([{ name: 'e', payload }]).events[0].payload);

describe('input', () => {
  test('is an array or anything with events, and always gives the same page', () => {
    const events = collect(defineJourney({ id: 'j', steps: [{ event: 'a' }] }), { seed: 1 });
    const adapter = new InMemoryAdapter();
    events.forEach((event) => adapter.write(event));
    expect(renderReport(adapter)).toBe(renderReport(events));
  });

  test.each([
    [[42], 'renderReport: expected an array of events'],
    [[[{ userId: 'u' }]], 'events[0] must be an object with a string "name"'],
    [[[], { journey: [] }], 'unknown option "journey". Did you mean "journeys"?'],
    [[[], { eventSchema: 42 }], 'renderReport: eventSchema: expected a schema'],
    [[[], { journeys: [] }], 'The list of journeys is empty'],
    [[spelling('a'), { eventSchema: z.any().refine(async () => true) }], 'is async'],
  ])('is refused when wrong: %#', (args, message) => {
    expect(() => renderReport(...args)).toThrow(SynodeError);
    expect(() => renderReport(...args)).toThrow(message);
  });

  test('is sorted by time for each user, and left as it was', () => {
    const events = Object.freeze([
      { name: 'c', timestamp: '1970-01-01T00:00:03Z' },
      { name: 'a', timestamp: new Date(1_000) },
      { name: 'b', timestamp: 1_000 },
    ]);
    expect(read(events).events).toMatchObject([
      { name: 'a', time: 1_000 },
      { name: 'b', time: 1_000 },
      { name: 'c', time: 3_000 },
    ]);
  });

  test('keeps its order when a timestamp is missing or invalid', () => {
    const events = [9, new Date(NaN), undefined, 1].map((timestamp) => ({ name: 'e', timestamp }));
    expect(read(events).events.map(({ time }) => time)).toEqual([9, null, null, 1]);
  });

  test('makes one user of a visitor who signs in', () => {
    const { users } = read([
      { name: 'page', userId: 'anon', anonymousId: 'anon' },
      { name: 'identify', userId: 'known', anonymousId: 'anon' },
    ]);
    expect(users).toMatchObject([
      { id: 'known', events: [{ name: 'page' }, { name: 'identify' }] },
    ]);
  });
});

describe('payloads', () => {
  test('that JSON can hold arrive unchanged, whatever text is in them', () => {
    const text = fc.string({
      unit: fc.constantFrom('</script>', '<!--', '$&', '\u2028', '"', '🙂'),
    });
    const payload = fc.dictionary(text, fc.oneof(text, fc.jsonValue({ maxDepth: 3 })));
    fc.assert(
      fc.property(payload, (value) => {
        expect(payloadOf(value)).toEqual(JSON.parse(JSON.stringify(value)));
      }),
      { seed: 1 },
    );
  });

  test('show what JSON would hide', () => {
    const shared = { a: 1 };
    const odd = { nan: NaN, none: undefined, big: 5n, at: new Date(0), map: new Map([[1, 2]]) };
    const payload = Object.assign(odd, { self: odd, twice: [shared, shared], nul: `${LITERAL}x` });
    expect(payloadOf(payload)).toEqual({
      nan: `${LITERAL}NaN`,
      none: `${LITERAL}undefined`,
      big: `${LITERAL}5n`,
      at: `${LITERAL}Date(1970-01-01T00:00:00.000Z)`,
      map: `${LITERAL}[Map]`,
      self: `${LITERAL}[circular]`,
      twice: [shared, shared],
      nul: `${LITERAL}"\\u0000x"`,
    });
  });

  test('use toJSON where a value has it', () => {
    expect(payloadOf({ url: new URL('https://shop.test/') })).toEqual({
      url: 'https://shop.test/',
    });
  });

  test('that throw when read say so', () => {
    const payload = {
      get field() {
        throw new Error('revoked');
      },
    };
    expect(payloadOf(payload)).toBe(`${LITERAL}[unreadable: revoked]`);
  });

  test('are cut to a bounded size, and say how much is missing', () => {
    expect(payloadOf(Array(1_000_000).fill(0)).at(-1)).toBe(`${LITERAL}… 999001 more`);
    expect(payloadOf('x'.repeat(6_000))).toMatch(/x"… 1000 more characters$/);
    const doubling = Array.from({ length: 10_000 }).reduce((a) => ({ a, b: a }), {});
    expect(JSON.stringify(payloadOf(doubling)).length).toBeLessThan(30_000);
  });
});

test('contexts are left out once they would make the page too large', () => {
  const contextOf = (index: number) => ({ index, text: 'x'.repeat(4_000) });
  const list = Array.from({ length: 6_000 }, (_, index) => ({
    name: 'e',
    context: contextOf(index),
  }));
  const { events } = read(list);
  expect(JSON.parse(events[4_000].context)).toEqual(contextOf(4_000));
  expect(events[5_999].context).toContain('left out');
});

describe('schema failures', () => {
  const schemas = { order: z.object({ items: z.array(z.object({ price: z.number() })) }) };
  const order = (...prices) => ({
    name: 'order',
    payload: { items: prices.map((price) => ({ price })) },
  });
  const events = [order(1), order('2', '3'), order(4, '5'), { name: 'oder' }];

  test('name the field and the value, and group over the items of an array', () => {
    const report = read(events, { eventSchema: schemas });
    expect(report.checked).toBe(3);
    expect(report.events[2].issues).toEqual([
      { field: 'items[1].price', message: expect.stringContaining('number'), received: '"5"' },
    ]);
    const groups = groupIssues(report.events);
    expect(groups.map(({ issue, events }) => [issue.field, events.size])).toEqual([
      ['items[].price', 2],
    ]);
  });

  test("take a run's config, whose unknownEvents marks a name that has no schema", () => {
    const eventSchema = { schema: schemas, mode: 'skip', unknownEvents: 'fail' };
    const report = read(events, { eventSchema });
    expect(report.events.map(({ issues }) => issues?.length)).toEqual([undefined, 2, 1, 1]);
    expect(report.events[3].issues[0].message).toContain('Did you mean "order"?');
  });
});

describe('funnels', () => {
  const journey = (id: string, steps, more = {}) => defineJourney({ id, steps, ...more });
  const stepsOf = (word: string) => [...word].map((event) => ({ event }));

  function funnel(events, journeys, index = 0) {
    const { funnels, users } = read(events, { journeys });
    return countFunnel(funnels[index], funnels, users).map(
      ({ name, optional, reached, lost }) =>
        `${name}${optional ? '?' : ''} ${reached.length} -${lost.length}`,
    );
  }

  test('count users who take the steps in order, with anything between', () => {
    const events = spelling('abc', 'axbxc', 'acb', 'aab', 'bca', 'bc');
    expect(funnel(events, journey('j', stepsOf('abc')))).toEqual(['a 5 -1', 'b 4 -1', 'c 2 -2']);
  });

  test('follow the heaviest branch, and list each other event once as optional', () => {
    const steps = [
      { event: 'a' },
      { chance: 0.5, steps: stepsOf('aoo') },
      { event: 'r', repeat: { min: 0, max: 2 } },
      { branch: [{ steps: stepsOf('f') }, { weight: 9, steps: stepsOf('p') }] },
    ];
    expect(funnel(spelling('apo', 'aaoop', 'af', 'oa'), journey('j', steps))).toEqual([
      'a 4 -0',
      'o? 1 -0',
      'r? 0 -0',
      'f? 1 -0',
      'p 2 -2',
    ]);
  });

  test('start after the journeys that are required, also through another', () => {
    const journeys = [
      journey('first', stepsOf('ab')),
      journey('second', stepsOf('ab'), { requires: ['first'] }),
      journey('third', stepsOf('ab'), { requires: ['second'] }),
    ];
    const events = spelling('ab', 'abab', 'ababa', 'ababab');
    expect(funnel(events, journeys, 2)).toEqual(['a 2 -1', 'b 1 -1']);
  });

  test('are the most common path when there is no journey', () => {
    const { users } = read(spelling('zyx', 'zqyyx', 'zy', 'z', 'z'));
    expect(inferFunnel(users).steps.map(({ name }) => name)).toEqual(['z', 'y', 'x']);
  });

  test('never round a share to none or all', () => {
    expect([0, 1, 5_000, 9_999, 10_000].map((part) => percent(part, 10_000))).toEqual([
      '0%',
      '<0.1%',
      '50.0%',
      '99.9%',
      '100%',
    ]);
  });
});

test('the chart puts each event in the one bar that spans it, whatever the range', () => {
  const times = fc
    .integer({ min: 0, max: 15 })
    .chain((power) =>
      fc.array(fc.integer({ min: -(10 ** power), max: 10 ** power }), { minLength: 1 }),
    );
  fc.assert(
    fc.property(times, (list) => {
      const events = list.map((time) => ({ time }));
      const { width, buckets } = timeBuckets(events, timeRange(events)!);
      expect(buckets.length).toBeLessThanOrEqual(61);
      const placed = buckets.flatMap(({ start, events }) =>
        events.filter(({ time }) => time >= start && time < start + width),
      );
      expect(placed).toHaveLength(events.length);
    }),
    { seed: 1, numRuns: 300 },
  );
});
