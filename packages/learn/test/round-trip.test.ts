import { collect } from '@synode/core';
import { billing, media, saas, shop } from '@synode/fixtures';
import { compareEvents, learn } from '@synode/learn';
import { beforeAll, describe, expect, test } from 'vitest';
import '../../testing/test/support/matchers.ts';
import { groupsOf, load, shareOf, twinOf, usersOf } from './support/logs.ts';

const THREE_POINTS = 0.03;

/** The share of users who send each name of a funnel, after those before it. */
function funnelOf(users, names) {
  const depths = users.map((events) =>
    events.reduce((depth, { name }) => depth + Number(name === names[depth]), 0),
  );
  return names.map((_, step) => shareOf(depths, (depth) => depth > step));
}

const valuesOf = (events, name, key) =>
  events.filter((event) => event.name === name).map(({ payload }) => payload[key]);

/** The share of groups in which `key` has more than one value. */
const changing = (groups, key) =>
  shareOf(
    groups,
    (events) => new Set(events.flatMap(({ payload }) => payload[key] ?? [])).size > 1,
  );

describe.each([
  {
    id: 'shop',
    scenario: shop,
    funnel: ['page_view', 'product_view', 'add_to_cart', 'begin_checkout', 'purchase'],
    categories: [
      'page_view.source',
      'page_view.device',
      'product_view.category',
      'add_to_cart.quantity',
    ],
    ofUser: ['device'],
    ofSession: ['total'],
    ofEvent: ['productId'],
  },
  {
    id: 'saas',
    scenario: saas,
    funnel: [
      'pricing_view',
      'sign_up',
      'onboarding_complete',
      'subscription_start',
      'subscription_cancel',
    ],
    categories: ['pricing_view.source', 'login.method', 'trial_start.plan', 'feature_use.feature'],
    ofUser: ['method', 'plan', 'billing', 'seats'],
    ofSession: [],
    ofEvent: ['feature'],
  },
  {
    id: 'media',
    scenario: media,
    funnel: ['app_open', 'video_select', 'play', 'heartbeat', 'video_complete'],
    categories: ['app_open.device', 'app_open.tier', 'video_select.genre', 'ad_start.slot'],
    ofUser: ['device', 'tier'],
    ofSession: ['videoId'],
    ofEvent: ['position'],
  },
  {
    id: 'billing',
    scenario: billing,
    funnel: [
      'site_visited',
      'account_created',
      'trial_started',
      'invoice_paid',
      'subscription_cancelled',
    ],
    categories: ['site_visited.path', 'signed_in.method', 'account_created.plan'],
    ofUser: ['method', 'plan', 'seats', 'amount'],
    ofSession: [],
    ofEvent: ['words'],
  },
])('learning from 5,000 users of $id', ({ scenario, funnel, categories, ...lasting }) => {
  let log, learned, twin, realUsers, twinUsers;
  beforeAll(() => {
    log = collect(scenario.journeys, { users: 5000, seed: 1 });
    learned = learn(log);
    twin = twinOf(learned, 5000);
    [realUsers, twinUsers] = [usersOf(log), usersOf(twin)];
    return () => void (log = learned = twin = realUsers = twinUsers = undefined);
  }, 60_000);

  const expectNear = (label, actual, expected) =>
    expect(Math.abs(actual - expected), label).toBeLessThan(THREE_POINTS);

  test('gives back the funnel, and the share of users who send each name', () => {
    for (const names of [funnel, ...Object.keys(scenario.schemas).map((name) => [name])]) {
      const [real, generated] = [funnelOf(realUsers, names), funnelOf(twinUsers, names)];
      expect(real.at(-1)).toBeGreaterThan(0);
      for (const [step, name] of names.entries()) expectNear(name, generated[step], real[step]);
    }
  });

  test('gives back the sessions', () => {
    const counts = (users) => users.map((events) => new Set(events.map((it) => it.sessionId)).size);
    const mean = (numbers) => numbers.reduce((a, b) => a + b) / numbers.length;
    const [real, generated] = [counts(realUsers), counts(twinUsers)];
    expect(mean(real)).toBeGreaterThan(1.5);
    expect(Math.abs(mean(generated) / mean(real) - 1)).toBeLessThan(0.05);
    const returns = (count) => count > 1;
    expectNear('returning', shareOf(generated, returns), shareOf(real, returns));
  });

  test.each(categories)('gives back the shares of %s', (field) => {
    const [real, generated] = [log, twin].map((events) => valuesOf(events, ...field.split('.')));
    expect(new Set(generated)).toEqual(new Set(real));
    for (const value of new Set(real)) {
      const isValue = (one) => one === value;
      expectNear(String(value), shareOf(generated, isValue), shareOf(real, isValue));
    }
  });

  test('keeps fields the same for a user or a session, and no others', () => {
    const sessions = groupsOf(twin, ({ sessionId }) => sessionId);
    for (const key of lasting.ofUser) {
      expect(changing(twinUsers, key), key).toBe(0);
      expect(changing([twin], key), key).toBe(1);
    }
    for (const key of lasting.ofSession) {
      expect(changing(sessions, key), key).toBe(0);
      expect(changing(twinUsers, key), key).toBeGreaterThan(0);
    }
    for (const key of lasting.ofEvent) expect(changing(sessions, key), key).toBeGreaterThan(0.1);
  });

  test('is close by every distance', () => {
    const { sequences, lengths, gaps, payloads } = compareEvents(log, twin);
    expect(Math.max(sequences, lengths, gaps)).toBeLessThan(0.06);
    expect(payloads).toBeLessThan(0.1);
  });

  test('the log and the generated events pass the schemas and follow the journey', () => {
    for (const events of [log, twin]) {
      expect(events).toPassSchema(learned.schemas, { unknownEvents: 'fail' });
      expect(events).toFollowJourney(learned.journey);
    }
  });

  test('the schemas and the journey refuse a broken log', () => {
    const [name, key] = categories[0].split('.');
    const some = realUsers.slice(0, 50);
    const withValue = (value) =>
      some
        .flat()
        .map((it) => (it.name === name ? { ...it, payload: { ...it.payload, [key]: value } } : it));
    for (const value of ['unheard of', 7, undefined]) {
      expect(withValue(value)).not.toPassSchema(learned.schemas);
    }
    expect(some.flatMap((events) => events.slice(1))).not.toFollowJourney(learned.journey);
  });

  test('the source gives the same events', () => {
    expect(twinOf(load(learned.source), 200)).toEqual(twinOf(learned, 200));
  });
});
