import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { event } from '../../../test/adapters/events.js';
import { SynodeError } from '../src/synode-error.ts';
import { eventToJson, toIsoString } from '../src/internal/output.ts';
import { plainEventJson } from '../src/output/plain-event-json.ts';

const codeUnit = fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code));
const awkward = fc.constantFrom('"', '\\', '\n', '\0', '\x1f', '\x7f', '\ud800', '\udfff', '🎉');
const text = fc.oneof(fc.constant('same'), fc.string({ unit: fc.oneof(codeUnit, awkward) }));
const anything = { withDate: true, withMap: true, withBoxedValues: true, withNullPrototype: true };
const date = fc.oneof(
  fc.date({ noInvalidDate: true }),
  fc.integer({ min: -2e8, max: 2e8 }).map((time) => new Date(time)),
);
const usual = fc
  .tuple(text, text, text, text, date, fc.object({ ...anything, maxDepth: 2 }))
  .map(([id, name, userId, sessionId, timestamp, payload]) =>
    event(0, { id, name, userId, sessionId, timestamp, payload }),
  );

test('the quick path takes every usual event, and gives the text of JSON.stringify', () => {
  fc.assert(
    fc.property(usual, (item) => plainEventJson(item) === JSON.stringify(item)),
    { seed: 1, numRuns: 2000 },
  );
});

test('an event with any field replaced, added or moved gets the text of JSON.stringify', () => {
  const key = fc.constantFrom(...Object.keys(event(0)), 'vendor', '0');
  fc.assert(
    fc.property(usual, key, fc.anything(anything), fc.boolean(), (item, field, value, first) => {
      const changed = first ? { [field]: value, ...item } : { ...item, [field]: value };
      return eventToJson(changed) === JSON.stringify(changed);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test.each([
  ['an inherited toJSON', Object.setPrototypeOf(event(0), { toJSON: () => 'mine' })],
  ['a payload with toJSON', event(0, { payload: { toJSON: (key) => key } })],
  ['an invalid Date', event(0, { timestamp: new Date(NaN) })],
  ['a Date from another realm', event(0, { timestamp: runInNewContext('new Date(5)') })],
  ...['toJSON', 'toISOString', 'getTime'].map((method) => [
    `a Date with its own ${method}`,
    event(0, { timestamp: Object.assign(new Date(0), { [method]: () => 7 }) }),
  ]),
])('%s gets the text of JSON.stringify', (_, item) => {
  expect(eventToJson(item)).toBe(JSON.stringify(item));
});

test.each([-8.64e15, -8.64e15 + 1, -86_400_001, -1, 0, 86_399_999, 8.64e15 - 1, 8.64e15])(
  'toIsoString(%d) is that of Date',
  (time) => expect(toIsoString(time)).toBe(new Date(time).toISOString()),
);

const shared = { fine: true };
const cart = { first: shared, second: shared, items: [{}] };
cart.items[0].cart = cart;

test.each([
  [{ items: [{ price: 1 }, { price: 5n }] }, 'payload.items[1].price is a BigInt (5n). Convert'],
  [{ cart }, 'payload.cart.items[0].cart refers back to payload.cart. Remove the cycle.'],
  [{ order: { toJSON: () => JSON.parse('') } }, 'Unexpected end of JSON input'],
])('what JSON cannot hold names the event and the field (%#)', (payload, explanation) => {
  const write = () => eventToJson(event(3, { payload }));
  expect(write).toThrow(SynodeError);
  expect(write).toThrow(
    `Cannot write event "page_view" (id "e3", user "u3") as JSON: ${explanation}`,
  );
});

test.each([undefined, null, 'text', [event(0)]])('refuses what is not an event (%#)', (value) => {
  expect(() => eventToJson(value)).toThrow(/Expected an event/);
});
