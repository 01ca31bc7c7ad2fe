// What the checks make of `anonymousId` and `groupId`.
import { collect } from '@synode/core';
import { billing } from '@synode/fixtures';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { eventsFrom, eventSnapshot } from '../src/index.ts';
import { failureOf } from './support/matchers.ts';

const events = collect(billing.journeys, { users: 30, seed: 1 });
const created = events.find(({ name }) => name === 'account_created');
const visited = events.find(({ userId }) => userId === created.anonymousId);

function expectRefusal(received, matcher, args, reason) {
  expect(() => expect(received)[matcher](...args)).toThrow(reason);
  expect(() => expect(received).not[matcher](...args)).toThrow(reason);
}

/** An event whose field is a getter of its class. */
function withGetter(key, value) {
  class Tracked {
    name = 'view';
    get [key]() {
      return value;
    }
  }
  return new Tracked();
}

describe.each(['anonymousId', 'groupId'])('%s', (key) => {
  const { name, [key]: id } = created;
  const checks = (value) => [
    ['toContainEvent', [name, undefined, { [key]: value }]],
    ['toContainSequence', [[{ name, [key]: value }]]],
    ['toMatchEvents', [[{ name, [key]: value }]]],
  ];

  test('is matched in an option, a step and an expected event', () => {
    for (const [matcher, args] of [...checks(id), ...checks(expect.any(String))]) {
      expect([created])[matcher](...args);
    }
    for (const [matcher, args] of checks(7)) {
      expect([{ name, [key]: '7' }])[matcher](...args);
      expect(failureOf(() => expect([created])[matcher](...args))).toMatch(`field     ${key}`);
    }
    expect(failureOf(() => expect(events).toContainEvent(...checks('x')[0][1]))).toMatch(
      `no "${name}" with ${key} "x"`,
    );
  });

  test.each([undefined, null, ''])('cannot be asked of events in which it is %j', (none) => {
    for (const [matcher, args] of checks(id)) {
      const reason = new RegExp(`no "${name}" event has an? ${key}`);
      expectRefusal([{ ...created, [key]: none }], matcher, args, reason);
    }
  });

  test('is refused in the payload, and as a value that is no id', () => {
    expectRefusal(events, 'toContainEvent', [name, { [key]: id }], `pass { ${key} } third`);
    for (const [matcher, args] of checks(null)) {
      expectRefusal(events, matcher, args, `${key} must be a string or a number`);
    }
  });

  test('is kept by eventsFrom, also from a getter', () => {
    expect(eventsFrom(JSON.parse(JSON.stringify(events)))).toStrictEqual(events);
    expect(eventsFrom([withGetter(key, id)])[0][key]).toBe(id);
  });

  test('is searched for personal data', () => {
    expect(events).toHaveNoPersonalData();
    for (const one of [{ ...created, [key]: 'ann@shop.com' }, withGetter(key, 'ann@shop.com')]) {
      expect(failureOf(() => expect([one]).toHaveNoPersonalData())).toMatch(key);
    }
  });

  test('gets a placeholder in the payload of a snapshot', () => {
    for (const own of [id, 'acme-corporation', 123456789]) {
      const snapshot = eventSnapshot([{ name: 'join', [key]: own, payload: { of: own } }]);
      expect(snapshot).toBe('join {\n  of: <id 1>\n}');
    }
  });

  test('is not taken for a misplaced payload', () => {
    expect([{ name, [key]: id, payload: {} }]).toPassSchema(
      z.object({ [key]: z.number().optional() }),
    );
  });
});

test('another groupId in the payload is refused too', () => {
  const args = [created.name, { groupId: 'other' }];
  expectRefusal(events, 'toContainEvent', args, 'beside it. Match it with { groupId: … }');
});

test('toMatchEvents does not compare the ids of two runs', () => {
  expect([created]).toMatchEvents([{ ...created, anonymousId: 'a', groupId: 'g' }]);
});

describe('a visitor who signs in is one user', () => {
  const funnel = [visited.name, created.name];

  test('in a sequence and a funnel', () => {
    expect(visited.userId).not.toBe(created.userId);
    expect(events).toContainSequence(funnel);
    expect([visited, created]).toHaveConversion(funnel, { min: 1 });
    const colleague = { ...created, anonymousId: 'other' };
    expect([visited, colleague]).not.toContainSequence(funnel);
    expect([visited, colleague]).toHaveConversion(funnel, { max: 0 });
  });

  test('in a failure of toBeChronological', () => {
    const message = failureOf(() => expect([created, visited]).toBeChronological());
    expect(message).toMatch('of the same user');
    expect(message).not.toMatch("Each user's own events are in order");
  });
});
