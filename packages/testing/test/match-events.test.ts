import { collect } from '@synode/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { checkout, eventsIn, failureOf } from './support/matchers.ts';

const add = (payload) => ({ name: 'add', payload });

describe('toMatchEvents', () => {
  test('shows a diff of the two timelines', () => {
    const expected = eventsIn('a b c view add pay done', { 4: { sku: 'kettle' } });
    const received = eventsIn('a b c view add add done', { 4: { sku: 'mug' }, 5: { sku: 'mug' } });
    expect(failureOf(() => expect(received).toMatchEvents(expected))).toMatchInlineSnapshot(`
      "toMatchEvents: the events differ.

      - Expected
      + Received

        … 2 matching events
        events[2]    "c" {}
        events[3]    "view" {}
      - expected[4]  "add" { sku: "kettle" }
      + events[4]    "add" { sku: "mug" }
          field     payload.sku
          received  "mug" (string)
          expected  "kettle" (string)
      - expected[5]  "pay" {}
      + events[5]    "add" { sku: "mug" }
        events[6]    "done" {}"
    `);
  });

  test('catches every single edit, and shows it alone', () => {
    const edits = {
      drop: (events, at) => events.toSpliced(at, 1),
      double: (events, at) => events.toSpliced(at, 0, events[at]),
      rename: (events, at) => events.with(at, { ...events[at], name: 'other' }),
    };
    const edit = fc.constantFrom(...Object.keys(edits));
    const property = fc.property(fc.nat(), fc.nat(), edit, (seed, place, kind) => {
      const events = collect(checkout, { users: 3, seed });
      expect(structuredClone(events)).toMatchEvents(events);
      const edited = edits[kind](events, place % events.length);
      const lines = failureOf(() => expect(edited).toMatchEvents(events)).match(/^[+-] \w+\[/gm);
      expect(lines).toHaveLength(kind === 'rename' ? 2 : 1);
    });
    fc.assert(property, { seed: 1 });
  });

  test('fits a screen for long lists that share nothing', () => {
    const list = (name) => Array.from({ length: 20_000 }, (_, n) => ({ name, payload: { n } }));
    const message = failureOf(() => expect(list('a')).toMatchEvents(list('b')));
    expect(message.split('\n').length).toBeLessThan(20);
    expect(message).toContain('39,994 more differences');
  });

  test('takes more keys than expected, matchers, and a Date as it is sent', () => {
    const at = new Date(0);
    const received = [add({ sku: 'a', extra: 1, at: at.toJSON() })];
    expect(received).toMatchEvents([add({ sku: expect.any(String), at })]);
    expect(received).not.toMatchEvents([add({ at: new Date(1) })]);
  });

  test.for([
    [['order.id', 'items.price'], true],
    [['order', 'items[].price'], true],
    [['order.id', 'items.*.price'], true],
    [['order.id', 'items[1].price'], true],
    [['order.id', 'items.0.price'], false],
    [['id', 'items.price'], false],
    [['order.id', 'price'], false],
    [['order.id'], false],
  ])('omit %j gives %s', ([omit, holds]) => {
    const received = [add({ order: {}, items: [{ price: 1 }, { price: 3 }] })];
    const expected = [add({ order: { id: 1 }, items: [{ price: 1 }, { price: 2 }] })];
    (holds ? expect(received) : expect(received).not).toMatchEvents(expected, { omit });
  });

  test('ignores names on both sides, but not all of them', () => {
    expect(eventsIn('a ping b')).toMatchEvents(eventsIn('scroll a b'), {
      ignore: ['scroll', /^p/],
    });
    for (const assertion of [expect(eventsIn('a')), expect(eventsIn('a')).not]) {
      expect(() => assertion.toMatchEvents([])).toThrow('use toHaveNoEvents');
      expect(() => assertion.toMatchEvents(eventsIn('b'), { ignore: ['a'] })).toThrow(
        'nothing was checked',
      );
      expect(() => assertion.toMatchEvents(Promise.resolve([]))).toThrow('Await it first');
    }
  });

  test('checks every field of an expected event that was written by hand', () => {
    const received = [{ name: 'a', userId: 'ann', page: { path: '/' } }];
    for (const fields of [{ page: { path: '/cart' } }, { userId: 'bob' }]) {
      expect(received).not.toMatchEvents([{ name: 'a', ...fields }]);
      expect(received).toMatchEvents([{ id: '1', name: 'a', ...fields }]);
    }
    expect(() => expect(received).toMatchEvents([{ name: 'a', paylod: {} }])).toThrow(
      'Did you mean "payload"?',
    );
    expect(() => expect(received).toMatchEvents(['a'])).toThrow('Write { name: "a" }');
  });

  test('refuses a path that omits everything, and points out a misspelt one', () => {
    const check = (path) => () =>
      expect([add({})]).toMatchEvents([add({ orderId: 1 })], { omit: [path] });
    expect(check('.')).toThrow('a dotted path');
    expect(check('orderID')).toThrow('Did you mean "orderId"?');
    expect(check('payload.orderId')).toThrow('Did you mean "orderId"?');
  });
});

describe('what an SDK sends by itself', () => {
  const own = eventsIn('page_view product_view');
  const schemas = { page_view: z.any(), product_view: z.any() };
  const checks = [
    (assertion) => assertion.toMatchEvents(own),
    (assertion) => assertion.toFollowJourney(checkout),
    (assertion) => assertion.toPassSchema(schemas, { unknownEvents: 'fail' }),
  ];
  const among = (name, kind) => [own[0], { name, kind, userId: 'ann', payload: {} }, own[1]];

  test.for([
    'gtm.js',
    '$autocapture',
    '$pageleave',
    'page_ping',
    'scroll',
    '$mp_click',
    '[Amplitude] Element Clicked',
  ])('%s is skipped, unless the expectation names it', (name) => {
    const events = among(name, 'other');
    for (const check of checks) check(expect(events));
    expect(events).toMatchEvents(events);
    expect(own).not.toMatchEvents(events);
    expect([...events, events[1]]).not.toMatchEvents(events);
    expect(events).not.toPassSchema({ [name]: z.never() });
    expect(events).not.toFollowJourney({
      id: 'j',
      steps: [own[0].name, own[1].name, name].map((event) => ({ event })),
    });
    expect([events[1]]).not.toHaveNoEvents();
  });

  test.for([
    ['mixpanel', '$set_once', {}],
    ['amplitude', '$identify', { user_properties: { $setOnce: { initial_referrer: 'EMPTY' } } }],
  ])("%s's attribution is skipped, and the app's traits are not", ([vendor, name, context]) => {
    const identify = { name, vendor, kind: 'identify', userId: 'ann' };
    expect([...own, { ...identify, payload: {}, context }]).toMatchEvents(own);
    expect([...own, { ...identify, payload: { plan: 'pro' } }]).not.toMatchEvents(own);
  });

  test.for([
    ['$pageview', 'page'],
    ['$identify', 'identify'],
    ['group', 'other'],
    ['$groupidentify', 'other'],
    ['scroll', 'track'],
  ])("%s of kind %s is the app's, and is checked", ([name, kind]) => {
    for (const check of checks) check(expect(among(name, kind)).not);
  });
});

describe('toHaveNoEvents', () => {
  test('passes on an empty list, and on one that is all ignored', () => {
    expect([]).toHaveNoEvents();
    expect({ events: eventsIn('gtm.js ping') }).toHaveNoEvents({ ignore: [/^gtm\./g, 'ping'] });
    expect(() => expect([]).not.toHaveNoEvents()).toThrow('but expected some');
    expect(() => expect(undefined).toHaveNoEvents()).toThrow('expected an array of events');
  });

  test('lists what it found', () => {
    const events = eventsIn('ping view buy', { 2: { total: 5 } });
    expect(failureOf(() => expect(events).toHaveNoEvents({ ignore: ['ping'] })))
      .toMatchInlineSnapshot(`
      "toHaveNoEvents: found 2 events, but expected none.

      events[1] "view", user "ann"
        payload   {}
      events[2] "buy", user "ann"
        payload   { total: 5 }

      Names received: "view" ×1, "buy" ×1"
    `);
  });

  test('is what the other matchers advise for an empty list', () => {
    expect(() => expect([]).not.toContainEvent('a')).toThrow('use toHaveNoEvents');
  });
});
