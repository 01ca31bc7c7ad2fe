import assert from 'node:assert/strict';
import { collect, defineJourney, stream, SynodeError } from '@synode/core';
import { billing } from '@synode/fixtures';
import { SynodeCheckError } from '@synode/testing';
import { expect as jestExpect } from 'expect';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { check } from '../src/check/check.ts';
import { checkout } from './support/matchers.ts';

const counting = defineJourney({
  id: 'counting',
  state: () => ({ step: 0 }),
  steps: [
    {
      event: 'tick',
      repeat: 5,
      payload: ({ userIndex, state }) => ({ user: userIndex, step: state.step++ }),
    },
  ],
});

const has = (events, user, step) =>
  events.some(({ payload }) => payload.user === user && payload.step === step);
const places = ({ events }) => events.map(({ payload }) => `${payload.user}.${payload.step}`);
const names = ({ events }) => events.map(({ name }) => name);

async function counterexample(journeys, options, assertion) {
  const error = await check(
    journeys,
    { seed: 1, timeBudget: Infinity, ...options },
    assertion,
  ).then(
    () => new Error('The check passed.'),
    (thrown) => thrown,
  );
  if (error instanceof SynodeCheckError) return error;
  throw error;
}

afterEach(() => {
  vi.useRealTimers();
});

test('an assertion that holds runs once, over the events of collect', async () => {
  const assertion = vi.fn();
  await check(checkout, { users: 20, seed: 1 }, assertion);
  expect(assertion.mock.calls).toEqual([[collect(checkout, { users: 20, seed: 1 })]]);
});

describe('shrinking', () => {
  test("one user in 5,000 shrinks to that user's shortest prefix, in few attempts", async () => {
    const assertion = vi.fn((events) => expect(has(events, 3_217, 2)).toBe(false));
    const error = await counterexample(counting, { users: 5_000 }, assertion);
    expect(places(error)).toEqual(['3217.0', '3217.1', '3217.2']);
    expect(assertion.mock.calls.length).toBeLessThan(40);
    expect(error).toBeInstanceOf(SynodeError);
    expect(error).toMatchObject({ only: [3_217], seed: 1, minimal: true });
    expect(error.cause.name).toBe('AssertionError');
    expect(error.message).toMatchInlineSnapshot(`
      "check failed with 3 events of 1 user, out of 25,000 events of 5,000 users.
      expected true to be false // Object.is equality

        #0  user 3217  2026-01-01T15:26:45.346Z  tick  { user: 3217, step: 0 }
        #1  user 3217  2026-01-01T15:26:46.464Z  tick  { user: 3217, step: 1 }
        #2  user 3217  2026-01-01T15:26:52.873Z  tick  { user: 3217, step: 2 }

      To replay it, add { only: [3217] } to the same options. The seed is 1."
    `);
  });

  test('a bug that needs two users keeps exactly two, also for an async assertion', async () => {
    const error = await counterexample(counting, { users: 5_000 }, async (events) => {
      await new Promise((resolve) => setImmediate(resolve));
      assert(!(has(events, 12, 1) && has(events, 4_870, 0)));
    });
    expect(places(error)).toEqual(['12.0', '12.1', '4870.0']);
    expect(error.only).toEqual([12, 4_870]);
  });

  test('any set of culprits is found exactly', async () => {
    const culprits = fc.uniqueArray(fc.tuple(fc.nat(39), fc.nat(4)), {
      minLength: 1,
      maxLength: 6,
      selector: ([user]) => user,
    });
    await fc.assert(
      fc.asyncProperty(culprits, async (wanted) => {
        const passes = (events) => !wanted.every(([user, step]) => has(events, user, step));
        const expected = wanted
          .toSorted(([a], [b]) => a - b)
          .flatMap(([user, last]) => Array.from({ length: last + 1 }, (_, i) => `${user}.${i}`));
        expect(places(await counterexample(counting, { users: 40 }, passes))).toEqual(expected);
      }),
      { seed: 1, numRuns: 50 },
    );
  });

  test('a long user is cut exactly, and the timeline stays on one screen', async () => {
    const long = { ...counting, steps: [{ ...counting.steps[0], repeat: 2_000 }] };
    const error = await counterexample(long, {}, (events) => !has(events, 0, 1_234));
    expect(error.events).toHaveLength(1_235);
    expect(error.message).toContain('… 1,221 more events');
    expect(error.message.split('\n').length).toBeLessThan(24);
  });

  test('the shortest prefix is found although longer ones pass', async () => {
    const error = await counterexample(counting, {}, ({ length }) => length !== 1 && length !== 5);
    expect(error.events).toHaveLength(1);
  });

  test('an assertion that changes its events corrupts neither the search nor the result', async () => {
    const error = await counterexample(counting, { users: 50 }, (events) => {
      const fails = has(events, 31, 1);
      for (const event of events.reverse().splice(0)) {
        event.payload.user = event.userId = 'changed';
        event.timestamp.setTime(0);
      }
      assert(!fails);
    });
    expect(error.events).toEqual(collect(counting, { users: 50, seed: 1, only: [31] }).slice(0, 2));
  });

  test.each([
    { only: [40, 7, 31] },
    { shard: { index: 2, total: 3 } },
    { users: 1e12, maxEvents: 200 },
  ])('only holds the indexes of the whole run under %o', async (options) => {
    const error = await counterexample(
      counting,
      { users: 50, ...options },
      (all) => !has(all, 31, 0),
    );
    expect(error.only).toEqual([31]);
  });
});

describe('the failure stays the same', () => {
  const run = { users: 200 };
  const purchases = (events) => events.filter(({ name }) => name === 'purchase');

  test('no attempt is empty', async () => {
    const lengths = [];
    const error = await counterexample(checkout, run, ({ length }) => lengths.push(length) === 0);
    expect(Math.min(...lengths)).toBe(1);
    expect(names(error)).toEqual(['page_view']);
  });

  test.each([
    [
      'a guard on another line',
      (events) => {
        expect(purchases(events).length > 0).toBe(true);
        expect(purchases(events).every(({ payload }) => payload.total < 300)).toBe(true);
      },
    ],
    [
      'a guard through the same helper',
      (events) => {
        const ensure = (holds) => assert(holds, 'broken');
        ensure(purchases(events).length > 0);
        ensure(purchases(events).every(({ payload }) => payload.total < 300));
      },
    ],
    ['a TypeError', (events) => expect(purchases(events)[0].payload.total).toBe(0)],
    ['a missing value', (events) => expect(purchases(events)[0]?.payload.total).toBe(0)],
    [
      'a missing value in Jest',
      (events) => jestExpect(purchases(events)[0]?.payload.total).toBe(0),
    ],
    [
      'another message from the same line',
      (events) => {
        throw new Error(purchases(events).length > 0 ? 'The total is off' : 'Nothing was sold');
      },
    ],
    [
      'another thrown string',
      (events) => Promise.reject(purchases(events).length > 0 ? 'off' : 'unsold'),
    ],
    [
      'a map that covers nothing',
      (events) => expect(events).toPassSchema({ purchase: z.object({ total: z.string() }) }),
    ],
    [
      'too few for too many',
      (events) => expect(events).toContainEvent('purchase', {}, { times: 1 }),
    ],
    [
      'too low for too high',
      (events) =>
        expect(events).toHaveConversion(['page_view', 'purchase'], { min: 0.1, max: 0.2 }),
    ],
  ])('it does not slip to %s', async (_, assertion) => {
    expect(names(await counterexample(checkout, run, assertion)).at(-1)).toBe('purchase');
  });

  test('it shrinks where stacks do not mark their async frames, as in Jest', async () => {
    const error = await counterexample(checkout, run, () => {
      const thrown = new Error('broken');
      throw Object.assign(thrown, { stack: thrown.stack.replaceAll('at async ', 'at ') });
    });
    expect(error.events).toHaveLength(1);
  });

  test('it shrinks when the assertion waits for some cases and not for others', async () => {
    const error = await counterexample(checkout, run, async (events) => {
      if (events.length > 20) await new Promise((resolve) => setImmediate(resolve));
      assert.fail('broken');
    });
    expect(error.events).toHaveLength(1);
  });

  test('it does not slip to a path that shrinking cut short', async () => {
    const error = await counterexample(checkout, run, (events) =>
      expect(events.filter(({ name }) => name !== 'payment_failed')).toFollowJourney(checkout),
    );
    expect(error.only).toHaveLength(1);
    expect(error.cause.message).toContain('stopped early, after "begin_checkout"');
  });

  test.each([
    ['a list', (found) => expect(found).toEqual([])],
    ['a length', (found) => expect(found).toHaveLength(0)],
    ['a record', (found) => expect(Object.fromEntries(found.map((e) => [e.id, 1]))).toEqual({})],
    ['a set', (found) => expect(new Set(found.map(({ id }) => id))).toEqual(new Set())],
    ['a list in Jest', (found) => jestExpect(found).toEqual([])],
    ['a list in node:assert', (found) => assert.deepEqual(found, [])],
    ['a promise', (found) => expect(Promise.resolve(found.length)).resolves.toBe(0)],
    [
      'ids and plurals',
      ({ length, 0: first }) =>
        assert(length === 0, `${length} order${length === 1 ? '' : 's'}, as of ${first?.userId}`),
    ],
  ])('the values in a message may change: %s', async (_, assertion) => {
    const error = await counterexample(checkout, run, (events) => assertion(purchases(events)));
    expect(error.only).toHaveLength(1);
  });
});

test("the message has the values of Jest's failure, without its colours", async () => {
  const error = await counterexample(counting, {}, () => {
    throw new Error(
      '\u001b[2mexpect(received).toBe(expected)\u001b[22m\n\nExpected: 1\nReceived: 2',
    );
  });
  expect(error.message).toContain('\nexpect(received).toBe(expected)\nExpected: 1\nReceived: 2\n');
});

describe('the time budget', () => {
  const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

  describe.each(['real', 'fake'])('under %s timers', (timers) => {
    test.each([
      ['a slow assertion', () => block(500)],
      ['one that never settles', () => new Promise(() => {})],
    ])('ends %s with the smallest case so far', async (_, stall) => {
      if (timers === 'fake') vi.useFakeTimers();
      let calls = 0;
      const error = await counterexample(counting, { users: 8, timeBudget: 500 }, (events) =>
        ++calls <= 2 ? !has(events, 0, 0) : stall(),
      );
      expect(error).toMatchObject({ only: [0, 1, 2, 3], minimal: false });
      expect(error.message).toContain('The time budget of 500 ms ended');
    });
  });

  test('of 0 reports the whole run', async () => {
    const error = await counterexample(counting, { users: 100, timeBudget: 0 }, () => false);
    expect(error.events).toHaveLength(500);
    expect(error.message).toContain('{ only: error.only }');
  });

  test('leaves no timer', async () => {
    const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout');
    const before = timers().length;
    await counterexample(counting, { timeBudget: 60_000 }, () => false);
    expect(timers().length).toBeLessThanOrEqual(before);
  });
});

describe('with faults', () => {
  test('a duplicate is found, marked and replayed by only', async () => {
    const onFault = vi.fn();
    const options = { users: 500, seed: 1, faults: { duplicate: 0.01 } };
    const error = await counterexample(checkout, { ...options, onFault }, (events) =>
      expect(events).toHaveUniqueIds(),
    );
    expect(error.only).toHaveLength(1);
    expect(error.events.at(-1)).toEqual(error.events.at(-2));
    expect(error.message).toContain(`← duplicate of #${error.events.length - 2}`);
    const replay = collect(checkout, { ...options, only: error.only });
    expect(replay.slice(0, error.events.length)).toEqual(error.events);

    const whole = collect(checkout, options);
    expect(onFault).toHaveBeenCalledTimes(whole.length - new Set(whole.map(({ id }) => id)).size);
  });

  test('a late event keeps its place in the delivery', async () => {
    const faults = { late: { rate: 0.02, by: 60_000 } };
    const error = await counterexample(checkout, { users: 100, faults }, (events) =>
      expect(events).toBeChronological(),
    );
    expect(error.only).toHaveLength(1);
    expect(error.message).toMatch(/← late\n\nTo replay/);
  });
});

test.each([
  [{ users: 0 }, () => {}, 'check: the run made no events'],
  [{ faults: { drop: 1 } }, () => {}, 'check: the run made no events'],
  [{ timeBudget: -1 }, () => {}, 'check: timeBudget must be'],
  [{ timeBugdet: 1 }, () => {}, 'Did you mean "timeBudget"?'],
  [{ adapter: { write() {} } }, () => {}, 'check: unknown option "adapter"'],
  [{}, undefined, 'check: the third argument must be a function'],
])('%o is refused', async (options, assertion, message) => {
  await expect(check(checkout, options, assertion)).rejects.toThrow(message);
});

describe("order: 'time'", () => {
  const atOnce = { users: 3, startDate: new Date(0), endDate: new Date(0), order: 'time' };
  const steady = { ...counting, timeSpan: 1_000 };

  test('gives the events of a stream with no limit on concurrency, faults included', async () => {
    const faults = { late: { rate: 0.2, by: 9_000 }, duplicate: { rate: 0.2, after: 5_000 } };
    const options = {
      seed: 1,
      users: 30,
      startDate: new Date(0),
      endDate: new Date(60_000),
      faults,
    };
    const streamed = [];
    for await (const event of stream(counting, { ...options, concurrency: Infinity }))
      streamed.push(event);
    const assertion = vi.fn();
    await check(counting, { ...options, order: 'time' }, assertion);
    expect(assertion.mock.calls).toEqual([[streamed]]);
  });

  test('stays while the case shrinks', async () => {
    const error = await counterexample(
      steady,
      atOnce,
      (events) => !(has(events, 0, 2) && has(events, 2, 1)),
    );
    expect(places(error)).toEqual(['0.0', '2.0', '0.1', '2.1', '0.2']);
  });

  test('warns if it passes with no two users at once', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    await check(steady, { seed: 1, ...atOnce }, () => true);
    expect(warn).not.toHaveBeenCalled();
    await check(steady, { seed: 1, users: 3, order: 'time' }, () => true);
    expect(warn.mock.calls).toEqual([[expect.stringContaining('no events were interleaved')]]);
    warn.mockRestore();
  });
});

describe("shrink: 'events'", () => {
  test('leaves just the events that the failure needs', () =>
    fc.assert(
      fc.asyncProperty(
        fc.uniqueArray(fc.nat(29), { minLength: 1, maxLength: 4 }),
        async (needed) => {
          const wanted = needed.toSorted((a, b) => a - b).map((n) => [Math.floor(n / 5), n % 5]);
          const error = await counterexample(
            counting,
            { users: 6, shrink: 'events' },
            (events) => !wanted.every(([user, step]) => has(events, user, step)),
          );
          expect(places(error)).toEqual(wanted.map((place) => place.join('.')));
          expect(error.minimal).toBe(true);
        },
      ),
      { seed: 1, numRuns: 40 },
    ));

  test('keeps in `only` a user whom the replay needs and the case does not', async () => {
    const assertion = (events) => !(has(events, 1, 4) && (has(events, 0, 0) || !has(events, 1, 0)));
    const error = await counterexample(counting, { users: 2, shrink: 'events' }, assertion);
    expect(places(error)).toEqual(['1.4']);
    expect(error.message).toContain('1 event of 1 user');
    expect(assertion(collect(counting, { seed: 1, users: 2, only: error.only }))).toBe(false);
  });
});

describe('the timeline', () => {
  const paying = defineJourney({
    id: 'paying',
    anonymous: true,
    timeSpan: 1_000,
    steps: [{ event: 'view' }, { event: 'order', identify: true }, { event: 'paid' }],
  });
  const hasEachOrder = (events) =>
    events.every(
      (paid) =>
        paid.name !== 'paid' ||
        events.some(({ name, userId }) => name === 'order' && userId === paid.userId),
    );

  test("shows its users' dropped events in their place, and onFault still gets each", async () => {
    const onFault = vi.fn();
    const options = { users: 20, faults: { drop: 0.3, events: ['order'] }, onFault };
    const error = await counterexample(paying, options, hasEachOrder);
    expect(error.message).toMatchInlineSnapshot(`
      "check failed with 2 events of 1 user, out of 54 events of 20 users.
      The assertion returned false.

        #0  user 1 (anonymous)  2026-01-01T02:03:44.178Z  view   {}
            user 1              2026-01-01T02:03:45.178Z  order  {}  ← dropped
        #1  user 1              2026-01-01T02:03:46.178Z  paid   {}

      To replay it, add { only: [1] } to the same options. The seed is 1."
    `);
    expect(names(error)).toEqual(['view', 'paid']);
    expect(onFault).toHaveBeenCalledTimes(
      60 - collect(paying, { ...options, seed: 1, onFault: undefined }).length,
    );
  });

  test('lists a few dropped events, and counts the rest', async () => {
    const noisy = { ...paying, steps: [{ event: 'noise', repeat: 30 }, { event: 'paid' }] };
    const { message } = await counterexample(
      noisy,
      { faults: { drop: 1, events: ['noise'] } },
      hasEachOrder,
    );
    expect(message.match(/← dropped/g)).toHaveLength(5);
    expect(message).toContain('… 25 more dropped events');
  });
});

test('a check that passes warns if its faults affected no event', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  await check(counting, { seed: 1, faults: { duplicate: 1 } }, () => true);
  expect(warn).not.toHaveBeenCalled();
  await check(counting, { seed: 1, faults: { events: ['tick'] } }, () => true);
  expect(warn.mock.calls).toEqual([[expect.stringContaining('faults affected no event')]]);
  warn.mockRestore();
});

test('by default, an account stays whole, so the replay passes once the bug is fixed', async () => {
  const late = { rate: 0.3, by: 72 * 3_600_000 };
  const run = { seed: 1, users: 100, order: 'time' };
  const options = { ...run, faults: { late, events: ['account_created'] } };
  const assertion = (events) => {
    const accounts = new Set();
    return events.every(({ name, groupId }) => {
      if (name === 'account_created') accounts.add(groupId);
      return name !== 'signed_in' || accounts.has(groupId);
    });
  };
  const { events, only, message } = await counterexample(billing.journeys, options, assertion);
  expect(new Set(events.map(({ groupId }) => groupId)).size).toBe(1);
  expect(message).toMatch(new RegExp(`group ${events[0].groupId.slice(0, 4)} .*trial_started`));
  await counterexample(billing.journeys, { ...options, only }, assertion);
  await check(billing.journeys, { ...run, only }, assertion);
});

describe('on the billing scenario', () => {
  const options = { users: 100, order: 'time', shrink: 'events' };
  const sum = (events) =>
    events.reduce(
      (total, { name, payload }) => total + (name === 'invoice_paid' ? payload.amount : 0),
      0,
    );
  const unique = (events) => [...new Map(events.map((event) => [event.id, event])).values()];
  const withoutRepeats = (events) => events.filter(({ id }, index) => id !== events[index - 1]?.id);
  const revenueBy = (deduplicate) => (events) => sum(deduplicate(events)) === sum(unique(events));

  /** Counts a session after half an hour of silence, in a memory of `capacity` users. */
  const sessionsWith = (capacity) => (events) => {
    const lastSeen = new Map();
    let sessions = 0;
    for (const { anonymousId, timestamp } of events) {
      if (!(timestamp - lastSeen.get(anonymousId) <= 30 * 60_000)) sessions++;
      if (!lastSeen.has(anonymousId) && lastSeen.size === capacity) lastSeen.clear();
      lastSeen.set(anonymousId, timestamp);
    }
    return sessions;
  };
  const sessionsBy = (capacity) => (events) =>
    sessionsWith(capacity)(events) === sessionsWith(Infinity)(events);

  test.each([1, 2, 3, 4, 5])(
    'finds a consumer that remembers only the previous id (seed %i)',
    async (seed) => {
      const run = (duplicate) => ({
        ...options,
        seed,
        faults: { duplicate, events: ['invoice_paid'] },
      });
      const later = run({ rate: 0.1, after: { min: 60_000, max: 86_400_000 } });
      await check(billing.journeys, run(0.1), revenueBy(withoutRepeats));
      await check(billing.journeys, later, revenueBy(unique));

      const { events } = await counterexample(billing.journeys, later, revenueBy(withoutRepeats));
      expect(events).toHaveLength(3);
      expect(events[0]).toEqual({ ...events[2], name: 'invoice_paid' });
    },
  );

  test.each([1, 2, 3, 4, 5])(
    'finds a sessioniser that keeps one current user (seed %i)',
    async (seed) => {
      await check(billing.journeys, { ...options, seed, order: 'user' }, sessionsBy(1));
      await check(billing.journeys, { ...options, seed }, (events) => {
        expect(sessionsWith(Infinity)(events)).toBe(
          new Set(events.map(({ sessionId }) => sessionId)).size,
        );
      });

      const { events } = await counterexample(
        billing.journeys,
        { ...options, seed },
        sessionsBy(1),
      );
      const [first, other, again] = events.map(({ anonymousId }) => anonymousId);
      expect(events).toHaveLength(3);
      expect([other === first, again === first]).toEqual([false, true]);
    },
  );
});
