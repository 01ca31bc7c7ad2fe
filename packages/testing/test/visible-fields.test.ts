import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { eventsFrom } from '../src/index.ts';
import { checkout, failureOf } from './support/matchers.ts';

/** Both forms of an assertion must fail, and for the same reason. */
function expectRefusal(received, matcher, args, reason) {
  expect(() => expect(received)[matcher](...args)).toThrow(reason);
  expect(() => expect(received).not[matcher](...args)).toThrow(reason);
}

const pageView = {
  name: '$pageview',
  kind: 'page',
  vendor: 'posthog',
  userId: '7',
  payload: { plan: 'pro' },
  page: { url: 'http://shop.test/admin', path: '/admin' },
  context: { $pathname: '/admin', page: { search: '?a' } },
};

describe('userId, kind, page and context', () => {
  test.for([
    [{ userId: 7 }, { userId: '8' }],
    [{ userId: expect.any(String) }, { userId: expect.stringMatching(/^u/) }],
    [{ kind: 'page' }, { kind: 'track' }],
    [
      { page: { path: '/admin' } },
      { page: { path: '/admin', url: expect.stringContaining('https') } },
    ],
    [{ context: { page: { search: '?a' } } }, { context: { $pathname: '/' } }],
  ])('%j matches, in an option and in a step', ([right, wrong]) => {
    expect([pageView]).toContainEvent('$pageview', undefined, right);
    expect([pageView]).not.toContainEvent('$pageview', undefined, wrong);
    expect([pageView]).toContainSequence([{ name: '$pageview', ...right }]);
    expect([pageView]).not.toContainSequence([{ name: '$pageview', ...wrong }]);
  });

  test('a failure names the field that differs', () => {
    const options = { page: { path: '/cart' }, userId: '7' };
    expect(failureOf(() => expect([pageView]).toContainEvent('$pageview', undefined, options)))
      .toMatchInlineSnapshot(`
      "toContainEvent: no "$pageview" with userId "7" and page { path: "/cart" } among 1 event.

      Closest match: events[0] "$pageview", user "7"
        field     page.path
        received  "/admin" (string)
        expected  "/cart" (string)"
    `);
  });

  test.for([
    [{ page: { pathname: '/admin' } }, 'unknown option "pathname"'],
    [{ page: '/admin' }, 'page must be an object'],
    [{ page: { path: /admin/ } }, 'page.path is a RegExp'],
    [{ kind: 'pageview' }, "kind must be 'track' or"],
    [{ userId: null }, 'userId must be a string or a number'],
    [{ context: { $pathname: /admin/ } }, 'context.$pathname is a RegExp'],
    [{ page: { title: 'Admin' } }, 'no "$pageview" event has page.title'],
    [{ context: { plan: 'pro' } }, 'It is in the payload'],
  ])('%o is refused', ([options, reason]) => {
    expectRefusal([pageView], 'toContainEvent', ['$pageview', undefined, options], reason);
    expectRefusal([pageView], 'toContainSequence', [[{ name: '$pageview', ...options }]], reason);
  });

  test.for([{ userId: 'u' }, { kind: 'track' }, { page: { path: '/' } }, { context: { a: 1 } }])(
    '%j is refused where events have no such field',
    (options) => {
      expectRefusal(
        [{ name: 'a' }],
        'toContainEvent',
        ['a', undefined, options],
        'no "a" event has a',
      );
    },
  );
});

describe('a payload key that is elsewhere', () => {
  test.for([
    [{ $pathname: '/admin' }, '{ context: { $pathname: … } }'],
    [expect.objectContaining({ $pathname: '/admin' }), '{ context: { $pathname: … } }'],
    [{ plan: 'pro', path: '/admin' }, '{ page: { path: … } }'],
    [{ search: '?a' }, '{ context: { page: { search: … } } }'],
  ])('in a captured event is refused with the option to use (%#)', ([payload, hint]) => {
    expectRefusal([pageView], 'toContainEvent', ['$pageview', payload], hint);
    expectRefusal([pageView], 'toContainSequence', [[{ name: '$pageview', payload }]], hint);
  });

  test('is refused by toMatchEvents too, unless it is omitted', () => {
    const expected = [{ name: '$pageview', payload: { $pathname: '/admin' } }];
    expectRefusal([pageView], 'toMatchEvents', [expected], 'in its context');
    expect([pageView]).toMatchEvents(expected, { omit: ['$pathname'] });
  });

  test('is fine if it is asked to be missing, or a payload has it, or only the page of a click', () => {
    expect([pageView]).toContainEvent('$pageview', { $pathname: undefined });
    const own = { ...pageView, payload: { $pathname: '/' } };
    expect([pageView, own]).not.toContainEvent('$pageview', { $pathname: '/cart' });
    expect([{ ...pageView, kind: 'track' }]).not.toContainEvent('$pageview', { path: '/admin' });
  });

  test.for([
    { properties: { total: 1 } },
    { payload: {}, event_properties: { total: 1 } },
    { order: { total: 1 } },
    { total: 1 },
  ])('in %j is refused, naming eventsFrom', (fields) => {
    const events = [{ name: 'buy', ...fields }];
    expectRefusal(events, 'toContainEvent', ['buy', { total: 1 }], 'eventsFrom');
    expectRefusal(
      events,
      'toMatchEvents',
      [[{ name: 'buy', payload: { total: 1 } }]],
      'eventsFrom',
    );
    expect(events).toContainEvent('buy');
  });

  test('is refused by the schema matchers, and in what toMatchEvents expects', () => {
    const event = { name: 'buy', payload: {}, props: { total: '1' } };
    const schema = z.object({ total: z.number().optional() });
    expectRefusal([event], 'toPassSchema', [schema], '{ payload: "props" }');
    expectRefusal(event, 'toMatchEventSchema', [schema], '{ payload: "props" }');
    expectRefusal([{ name: 'buy' }], 'toMatchEvents', [[event]], 'expected[0] has no payload');
  });
});

describe('users under another key', () => {
  const shapes = {
    user_id: (id) => ({ user_id: id }),
    distinctId: (id) => ({ userId: '', distinctId: id }),
    user: (id) => ({ user: id }),
    'actor.id': (id) => ({ actor: { id } }),
    'properties.distinct_id': (id) => ({ properties: { distinct_id: id } }),
    'context.user.id': (id) => ({ context: { user: { id } } }),
  };

  test.for(Object.entries(shapes))('%s is refused, and the advice works', ([path, user]) => {
    const events = [
      { name: 'page_view', ...user('a') },
      { name: 'product_view', ...user('c') },
    ];
    const funnel = ['page_view', 'product_view'];
    const advice = `eventsFrom(events, { userId: "${path}" })`;
    expectRefusal(events, 'toHaveConversion', [funnel, { min: 1 }], advice);
    expectRefusal(events, 'toContainSequence', [funnel], advice);
    expectRefusal(events, 'toFollowJourney', [checkout], advice);
    expectRefusal([{ name: 'page_view' }, events[1]], 'toContainSequence', [funnel], advice);
    expectRefusal(events, 'toContainEvent', ['page_view', undefined, { userId: 'a' }], advice);
    expect(eventsFrom(events, { userId: path })).toHaveConversion(funnel, { max: 0 });
  });

  test('events with no user, or all with the same one, still count as one user', () => {
    for (const fields of [{}, { user_id: 'a' }]) {
      const events = ['a', 'b'].map((name) => ({ name, ...fields, payload: { userId: name } }));
      expect(events).toContainSequence(['a', 'b']);
    }
  });
});

test('ids and times that were filled in are no evidence', () => {
  const events = eventsFrom([{ name: 'a' }, { name: 'a' }]);
  expectRefusal(events, 'toHaveUniqueIds', [], 'no event came with an id');
  expectRefusal(events, 'toBeChronological', [], 'no event came with a timestamp');
  expect(eventsFrom([{ name: 'a' }, { name: 'b', timestamp: 0 }])).toBeChronological();
});

test('7 and "7" are one id, and seconds compare with milliseconds', () => {
  const events = [
    { name: 'a', id: 7, timestamp: 1_767_225_601 },
    { name: 'b', id: '7', timestamp: 1_767_225_600_000 },
  ];
  expect(events).not.toHaveUniqueIds();
  expect(events).not.toBeChronological();
});

test('a visitor, their user and its alias are one user, also if the aliases form a loop', () => {
  const ids = [['v'], ['u1', 'v'], ['u2', 'u1'], ['u1', 'u2'], ['u2']];
  const events = ids.map(([userId, anonymousId], step) => ({
    name: `e${step}`,
    userId,
    anonymousId,
  }));
  expect(events).toContainSequence(events.map(({ name }) => name));
});

describe('a pattern that could match nothing', () => {
  const event = { ...pageView, payload: { user: { email: 'x' }, at: new Date(0).toJSON() } };

  test.for([
    [{ page: { path: '/admin' } }, undefined, 'pass { page } third'],
    [{ userId: 7 }, undefined, 'pass { userId } third'],
    [{ times: 2 }, undefined, 'pass { times } third'],
    [{ payload: { user: {} } }, undefined, 'Pass its fields directly'],
    [{ 'user.email': 'x' }, undefined, 'Write it as nested objects'],
    [undefined, { context: { search: '?a' } }, '{ context: { page: { search: … } } }'],
    [undefined, { page: { path: '/admin?a' } }, 'Match page.url'],
  ])('%j, %j is refused', ([payload, options, reason]) => {
    expectRefusal([event], 'toContainEvent', ['$pageview', payload, options], reason);
  });

  test.for(['{"total":1}', new Map([['total', 1]])])('is refused for the payload %o', (payload) => {
    expectRefusal(
      [{ name: 'a', payload }],
      'toContainEvent',
      ['a', { total: 1 }],
      'not an object of fields',
    );
  });

  test('a Date matches the text that a captured event has for it', () => {
    expect([event]).toContainEvent('$pageview', { at: new Date(0) });
    expect([{ ...event, vendor: undefined }]).not.toContainEvent('$pageview', { at: new Date(0) });
  });

  test("a schema is refused for a flat record's keys, and not for keys that it does not know", () => {
    const schema = z.object({ total: z.number().optional() });
    expectRefusal(
      eventsFrom([{ name: 'a', total: '1' }]),
      'toPassSchema',
      [schema],
      'but has "total"',
    );
    expect(eventsFrom([{ name: 'a', source: 'web' }])).toPassSchema(schema.strict());
  });
});
