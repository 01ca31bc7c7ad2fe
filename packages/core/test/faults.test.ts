import { collect, generate, InMemoryAdapter, stream, SynodeValidationError } from '@synode/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { anyJourneys } from './support/any-journey.ts';
import { byId, drain, groupBy, journeyOf, zScore } from './support/helpers.ts';

const journey = journeyOf(
  [{ event: 'a', repeat: 10, payload: { total: 5, sku: 'x', tags: ['y'] } }],
  { timeSpan: 1_000 },
);
const options = { seed: 1, users: 1_000 };
const clean = collect(journey, options);
const everything = { drop: 0.2, duplicate: 0.2, corrupt: 0.2, late: { rate: 0.2, by: 2_500 } };

function damaged(faults, more = {}, journeys = journey) {
  const truth = [];
  const events = collect(journeys, {
    ...options,
    faults,
    onFault: (fault) => truth.push(fault),
    ...more,
  });
  const affected = (kind) =>
    new Set(truth.filter((fault) => fault.kind === kind).map(({ event }) => event.id));
  return { events, truth, affected };
}

test('rates of 0 change nothing', () => {
  expect(damaged({ drop: 0, duplicate: 0, corrupt: 0, late: { rate: 0, by: 9 } })).toMatchObject({
    events: clean,
    truth: [],
  });
});

test.each(['drop', 'duplicate', 'corrupt', 'late'])(
  '%s occurs at its rate, whatever the other rates',
  (kind) => {
    const alone = damaged({ [kind]: everything[kind] }).affected(kind);
    expect(zScore(clean, ({ id }) => alone.has(id), 0.2)).toBeLessThan(4);
    expect(damaged({ ...everything, drop: kind === 'drop' ? 0.2 : 0 }).affected(kind)).toEqual(
      alone,
    );
  },
);

test('the ground truth accounts for every difference from the clean run', () =>
  fc.assert(
    fc.property(anyJourneys, (journeys) => {
      const { events, truth, affected } = damaged(everything, { users: 6 }, journeys);
      const originals = collect(journeys, { ...options, users: 6 });
      const [dropped, doubled, corrupted] = ['drop', 'duplicate', 'corrupt'].map(affected);
      for (const original of originals) {
        const copies = events.filter(({ id }) => id === original.id);
        expect(copies).toHaveLength(
          dropped.has(original.id) ? 0 : doubled.has(original.id) ? 2 : 1,
        );
        for (const copy of copies) {
          expect({ ...copy, payload: original.payload }).toEqual(original);
          expect(JSON.stringify(copy.payload) !== JSON.stringify(original.payload)).toBe(
            corrupted.has(copy.id),
          );
        }
      }
      for (const { event } of truth)
        expect(event).toEqual(originals.find(({ id }) => id === event.id));
    }),
    { seed: 1, numRuns: 40 },
  ));

test('a duplicate is a separate object that follows its original', () => {
  const [first, second] = damaged({ duplicate: 1 }).events;
  expect(second).toEqual(first);
  expect(second.payload.tags).not.toBe(first.payload.tags);
});

test('a late event comes out when it is due: within its user in collect, among all in a stream', async () => {
  const faults = { late: everything.late };
  const { events, affected } = damaged(faults);
  const late = affected('late');
  const due = ({ id, timestamp }) => +timestamp + (late.has(id) ? 2_500 : 0);
  const sorted = (list) => list.toSorted((a, b) => due(a) - due(b));
  expect(events).toEqual(groupBy(clean).flatMap(sorted));
  expect(events).not.toEqual(clean);

  const live = { ...options, concurrency: 20 };
  expect(await drain(stream(journey, { ...live, faults }))).toEqual(
    sorted(await drain(stream(journey, live))),
  );
});

test('faults survive only and shard, and are the same in all three calls', async () => {
  const { events } = damaged(everything);
  expect(damaged(everything, { only: [7] }).events).toEqual(groupBy(events)[7]);
  const shards = [1, 2, 3].flatMap(
    (index) => damaged(everything, { shard: { index, total: 3 } }).events,
  );
  expect(byId(shards)).toEqual(byId(events));

  const adapter = new InMemoryAdapter();
  const { startDate, endDate } = await generate(journey, {
    ...options,
    faults: everything,
    adapter,
  });
  expect(adapter.events).toEqual(events);
  const live = stream(journey, {
    ...options,
    faults: everything,
    startDate,
    endDate,
    concurrency: Infinity,
  });
  expect(byId(await drain(live))).toEqual(byId(events));
});

test('faults come after validation', () => {
  const eventSchema = {
    schema: z.object({ total: z.number(), sku: z.string(), tags: z.array(z.string()) }),
  };
  const { events } = damaged({ corrupt: 1 }, { eventSchema });
  expect(
    events.filter(({ payload }) => !eventSchema.schema.safeParse(payload).success),
  ).toHaveLength(clean.length);
  expect(() => damaged({ drop: 1 }, { eventSchema: { schema: z.never() } })).toThrow(
    SynodeValidationError,
  );
});

test('an endless stream holds back only the events that are not yet due', async () => {
  let made = 0;
  const counted = journeyOf([{ event: 'a', payload: () => ({ n: made++ }) }]);
  const faults = { late: { rate: 1, by: 5_000 } };
  await drain(stream(counted, { users: Infinity, faults, maxEvents: 1_000 }));
  expect(made).toBeLessThan(1_010);
});

test('no fault is reported for an event that maxEvents cut off', () => {
  expect(damaged({ duplicate: 1 }, { maxEvents: 3 }).truth).toHaveLength(1);
});

test('a later duplicate comes after the events of its delay, and hits the same events', () => {
  const { events, affected } = damaged({ duplicate: { rate: 0.2, after: 2_500 } });
  const copied = affected('duplicate');
  expect(copied).toEqual(damaged({ duplicate: 0.2 }).affected('duplicate'));
  const expected = groupBy(clean).flatMap((path) => [
    ...path.flatMap((event, index) =>
      [event, path[index - 2]].filter((it, copy) => !copy || copied.has(it?.id)),
    ),
    ...path.slice(-2).filter(({ id }) => copied.has(id)),
  ]);
  expect(events).toEqual(expected);
});

test("in a stream, a later duplicate comes after other users' events", async () => {
  const faults = { duplicate: { rate: 1, after: 60_000 } };
  const events = await drain(stream(journey, { seed: 1, users: 3, faults }));
  expect(events.slice(30)).toEqual(events.slice(0, 30));
});

test('a late event stays late when its user signs in', () => {
  const steps = [{ event: 'view' }, { event: 'sign_in', identify: true }];
  const faults = { late: { rate: 1, by: 60_000 }, events: ['view'] };
  const { events } = damaged(faults, { users: 2 }, journeyOf(steps, { anonymous: true }));
  expect(events.map(({ name }) => name)).toEqual(['sign_in', 'view', 'sign_in', 'view']);
});

test('faults.events limits every fault to those names, which get the faults that they had', () => {
  const two = journeyOf([{ repeat: 5, steps: [{ event: 'a' }, { event: 'b' }] }]);
  const faultsOf = (faults) => damaged(faults, { users: 100 }, two).truth;
  const limited = faultsOf({ ...everything, events: ['b'] });
  expect(limited).toEqual(faultsOf(everything).filter(({ event }) => event.name === 'b'));
  expect(new Set(limited.map(({ kind }) => kind)).size).toBe(4);
});

test.each([
  [
    { events: ['aa'] },
    'collect: faults.events: the journeys have no event "aa". Did you mean "a"?',
  ],
  [{ events: [] }, 'events must be a non-empty array'],
  [{ duplicate: { rate: 0.1 } }, 'faults.duplicate: after is missing'],
  [{ duplicate: { rate: 0.1, after: () => 1 } }, 'after must be milliseconds'],
])('the faults %j are refused', (faults, message) => {
  expect(() => damaged(faults)).toThrow(message);
});
