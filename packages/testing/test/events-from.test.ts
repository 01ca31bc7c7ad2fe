import { expect, test, vi } from 'vitest';
import { eventsFrom } from '../src/index.ts';
import './support/matchers.ts';

test('reads a mock that is called with a name and properties', () => {
  const track = vi.fn();
  expect(eventsFrom(track)).toHaveNoEvents();
  track('view');
  track('buy', { total: 5, user: 7 }, { at: '2026-01-01' });

  expect(eventsFrom(track)).toMatchEvents([
    { name: 'view' },
    { name: 'buy', payload: { total: 5 } },
  ]);
  expect(eventsFrom(track, { userId: 'payload.user', timestamp: '2.at' })[1]).toEqual({
    id: expect.any(String),
    name: 'buy',
    userId: '7',
    sessionId: '',
    timestamp: new Date('2026-01-01'),
    payload: { total: 5, user: 7 },
  });
});

test('reads a mock that is called with one object, or with the name second', () => {
  const [capture, gtag] = [vi.fn(), vi.fn()];
  capture({ event: 'buy', properties: { total: 5 } });
  gtag('event', 'buy', { total: 5 });

  expect(eventsFrom(capture, { name: 'event', payload: 'properties' })).toContainEvent('buy', {
    total: 5,
  });
  expect(eventsFrom(gtag, { name: '1', payload: (args) => args[2] })).toContainEvent('buy', {
    total: 5,
  });
  expect(() => eventsFrom(gtag)).toThrow('the payload of call 0 must be an object, but got "buy"');
});

test('reads any envelope, keeps its other keys and leaves it as it was', () => {
  const record = Object.freeze({
    type: 'buy',
    key: 1,
    who: { id: 'u' },
    ts: 1_767_225_600,
    data: { total: 5 },
  });
  const fields = { name: 'type', id: 'key', userId: 'who.id', timestamp: 'ts', payload: 'data' };

  expect(eventsFrom([record], { ...fields, sessionId: ({ who }) => `${who.id}-1` })).toEqual([
    {
      id: '1',
      name: 'buy',
      userId: 'u',
      sessionId: 'u-1',
      timestamp: new Date('2026-01-01'),
      payload: { total: 5 },
      who: { id: 'u' },
    },
  ]);
});

test('takes a payload path that no record needs', () => {
  expect(eventsFrom([{ event: 'a' }], { name: 'event', payload: 'properties' })).toContainEvent(
    'a',
  );
});

test.for([
  [[{ event: 'a' }], undefined, 'the name of record 0 must be a non-empty string'],
  [
    [{ name: 'a', user_id: 1 }],
    { userId: 'usr_id' },
    'which no record has. Did you mean "user_id"?',
  ],
  [
    [{ name: 'a', data: {} }],
    { payload: 'props' },
    'fields.payload is "props", which no record has',
  ],
  [[{ name: 'a', timestamp: 'step 2' }], undefined, 'the timestamp of record 0 must be'],
  [[{ name: 'a', user: {} }], { userId: 'user' }, 'must be a string or a number'],
  [[], { user: 'id' }, 'unknown option "user"'],
  [() => undefined, undefined, 'the function is not a mock'],
  [Promise.resolve([]), undefined, 'Await it first'],
])('refuses bad input (%#)', ([source, fields, message]) => {
  expect(() => eventsFrom(source, fields)).toThrow(message);
});

test('a matcher that is given the mock itself names eventsFrom', () => {
  expect(() => expect(vi.fn()).toHaveNoEvents()).toThrow('Wrap it in eventsFrom');
});

test("reads a class's getters, as those of a CustomEvent", () => {
  const records = [new CustomEvent('buy', { detail: { total: 5 } })];
  expect(eventsFrom(records, { name: 'type', payload: 'detail' })).toContainEvent('buy', {
    total: 5,
  });
  expect(() =>
    expect(eventsFrom(records, { name: 'type' })).not.toContainEvent('buy', { total: 5 }),
  ).toThrow('{ payload: "detail" }');
});
