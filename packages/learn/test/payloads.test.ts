import { learn } from '@synode/learn';
import { describe, expect, test } from 'vitest';
import {
  groupsOf,
  load,
  logOf,
  payloadLog,
  payloadsOf,
  shareOf,
  times,
  twinOf,
  usersOf,
} from './support/logs.ts';

const DAY = 86_400_000;
const accepts = ({ schemas }, payload) => schemas.sent.safeParse(payload).success;

describe('fields', () => {
  test('keep their types, and how often they are absent, null or true', () => {
    const learned = learn(
      payloadLog(3000, (random) => ({
        ...(random.chance(0.3) && { coupon: 'SPRING' }),
        referrer: random.chance(0.2) ? null : 'ad',
        size: random.chance(0.6) ? 42 : 'large',
        member: random.chance(0.1),
        cart: { lines: times(random.int(1, 2), () => ({ count: 1 })) },
      })),
    );
    const payloads = payloadsOf(learned);
    const tests = [
      (it) => 'coupon' in it,
      (it) => it.referrer === null,
      (it) => it.size === 42,
      (it) => it.member,
      (it) => it.cart.lines[1]?.count === 1,
    ];
    expect(tests.map((one) => shareOf(payloads, one))).toEqual(
      [0.3, 0.2, 0.6, 0.1, 0.5].map((share) => expect.closeTo(share, 1)),
    );

    const valid = { referrer: null, size: 7, member: true, cart: { lines: [] }, unlisted: 1 };
    expect(accepts(learned, valid)).toBe(true);
    for (const change of [
      { coupon: 'WINTER' },
      { referrer: undefined },
      { size: 1.5 },
      { member: null },
      { cart: { lines: [{}] } },
    ]) {
      expect(accepts(learned, { ...valid, ...change }), JSON.stringify(change)).toBe(false);
    }
  });

  test('of numbers keep their range, shape and decimals', () => {
    const prices = payloadsOf(
      learn(
        payloadLog(3000, (random) => ({ price: Math.round(100 * 10 ** random.float(0, 3)) / 100 })),
      ),
    ).map(({ price }) => price);
    expect([10, 100].map((limit) => shareOf(prices, (price) => price < limit))).toEqual([
      expect.closeTo(1 / 3, 1),
      expect.closeTo(2 / 3, 1),
    ]);
    for (const price of prices) expect(String(price)).toMatch(/^[1-9]\d{0,2}(\.\d\d?)?$/);
    expect(shareOf(prices, Number.isInteger)).toBeLessThan(0.05);
  });

  test('of amounts as text stay amounts', () => {
    const log = payloadLog(300, (random) => ({ price: random.float(5, 90).toFixed(2) }));
    for (const { price } of payloadsOf(learn(log), 200))
      expect(price).toMatch(/^(?:[5-9]|[1-9]\d)\.\d\d$/);
  });

  test('of a few numbers get no others', () => {
    const payloads = payloadsOf(
      learn(payloadLog(200, (random) => ({ status: random.pick([200, 404, 500]) }))),
    );
    expect(new Set(payloads.map(({ status }) => status))).toEqual(new Set([200, 404, 500]));
  });

  test('of times keep their distance from the event', () => {
    const log = logOf(3000, () => ['sent']).map((event) => {
      const due = new Date(+event.timestamp + 14 * DAY);
      return {
        ...event,
        payload: {
          due,
          text: due.toISOString(),
          day: due.toISOString().slice(0, 10),
          ms: +due,
          seconds: Math.floor(due / 1000),
        },
      };
    });
    for (const { timestamp, payload } of twinOf(learn(log), 20)) {
      const due = new Date(+timestamp + 14 * DAY);
      expect(payload).toEqual({
        due,
        text: due.toISOString(),
        day: due.toISOString().slice(0, 10),
        ms: +due,
        seconds: Math.floor(due / 1000),
      });
    }
  });

  test("that repeat the event's ids repeat the generated ones", () => {
    const log = logOf(20, () => ['sent', { name: 'sent', session: 1 }]).map((event) => {
      const firstVisit = event.sessionId.replace(/\d$/, '0');
      return { ...event, payload: { user: event.userId, visit: event.sessionId, firstVisit } };
    });
    for (const { userId, sessionId, payload } of twinOf(load(learn(log).source), 5)) {
      expect(payload).toEqual({
        user: userId,
        visit: sessionId,
        firstVisit: expect.stringMatching(/^visit-/),
      });
    }
  });

  test('take their types from every event, also where their values come from a sample', () => {
    const odd = {
      1: { plan: 5 },
      3: { plan: 'rare' },
      6: { count: 1.5 },
      8: { count: undefined },
      11: { count: null },
    };
    const log = payloadLog(60_000, (_, index) => ({ plan: 'pro', count: 1, ...odd[index] }));
    const learned = learn(log);
    expect(log.filter(({ payload }) => !accepts(learned, payload))).toEqual([]);
    expect(accepts(learned, { plan: true })).toBe(false);
  });

  test('of a kind that cannot be made are allowed and left out', () => {
    const cycle = { name: 'loop' };
    cycle.self = cycle;
    const payload = { tags: new Set(), ratio: NaN, cycle };
    const learned = learn(payloadLog(10, () => payload));
    expect(accepts(learned, payload)).toBe(true);
    expect(Object.keys(payloadsOf(learned, 1)[0])).toEqual(['cycle']);
  });
});

describe('lasting fields', () => {
  const pick = (random) => random.pick(['a', 'b', 'c']);
  const mostValues = (groups, read) =>
    Math.max(...groups.map((events) => new Set(events.map(read)).size));

  test('are told apart by user, session and event, across names and inside objects', () => {
    const log = logOf(300, (random) => {
      const plan = pick(random);
      return times(3, (session) => {
        const page = pick(random);
        return ['view', 'click'].map((name) => ({
          name,
          session,
          payload: { account: { plan }, page, button: pick(random), rare: random.chance(0.01) },
        }));
      }).flat();
    });
    const twin = twinOf(learn(log));
    const [users, sessions] = [usersOf(twin), groupsOf(twin, ({ sessionId }) => sessionId)];
    const scopes = (read) =>
      [sessions, users, [twin]].map(
        (groups) => mostValues(groups, ({ payload }) => read(payload)) > 1,
      );

    expect(scopes((it) => it.account.plan)).toEqual([false, false, true]);
    expect(scopes((it) => it.page)).toEqual([false, true, true]);
    expect(scopes((it) => it.button)).toEqual([true, true, true]);
    expect(scopes((it) => it.rare)).toEqual([true, true, true]);
  });

  test('leave out a name whose field of that key means something else', () => {
    const log = logOf(300, (random) => {
      const [own, viewed] = [{ plan: pick(random) }, { plan: pick(random) }];
      return [
        { name: 'login', payload: own },
        { name: 'pricing', payload: viewed },
        { name: 'logout', payload: own },
      ];
    });
    const plans = usersOf(twinOf(learn(log))).map((events) =>
      events.map(({ payload }) => payload.plan),
    );
    expect(shareOf(plans, ([login, , logout]) => login === logout)).toBe(1);
    expect(shareOf(plans, ([login, pricing]) => login === pricing)).toBeCloseTo(1 / 3, 1);
  });
});
