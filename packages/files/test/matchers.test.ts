import { jsonSchema, readPlan } from '@synode/files';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { failureOf } from '../../testing/test/support/matchers.ts';
import { fileOf, jsonLines, read, watchWarnings } from './support/files.ts';

const warnings = watchWarnings();

const purchase = (properties, index) => ({
  ...{ type: 'track', event: 'Order Completed', messageId: `m${index}`, userId: 'u1' },
  ...{ timestamp: `2026-03-25T09:00:0${index}Z`, properties },
});

describe("a plan's failure", () => {
  const zod = z.object({
    currency: z.enum(['EUR', 'USD']),
    items: z.array(z.object({ price: z.number().positive() })),
    payment: z.union([
      z.object({ method: z.literal('card'), last4: z.string().min(4) }),
      z.object({ method: z.literal('invoice') }),
    ]),
  });
  const document = z.toJSONSchema(zod, { io: 'input' });
  const valid = { currency: 'EUR', items: [{ price: 5 }], payment: { method: 'invoice' } };

  test('names the event, the field, the value and what was expected', async () => {
    const rule = { key: 'Order Completed', jsonSchema: { properties: { properties: document } } };
    const plan = await readPlan(fileOf({ rules: [rule] }));
    const events = await read(
      jsonLines([valid, { ...valid, items: [{ price: '5.00' }] }].map(purchase)),
    );
    expect(events.slice(0, 1)).toPassSchema(plan);
    expect(failureOf(() => expect(events).toPassSchema(plan))).toMatchInlineSnapshot(`
      "toPassSchema: 1 of 2 events failed.

      • 1 event: "Order Completed" has a bad payload.items[].price (invalid_type)
        event     events[1] "Order Completed", user "u1"
        field     payload.items[0].price
        received  "5.00" (string)
        schema    Invalid input: expected number, received string"
    `);
  });

  test.each([
    { currency: 'eur' },
    { currency: undefined },
    { items: undefined },
    { items: [{ price: 5 }, { price: 0 }] },
    { items: [{ price: null }] },
    { payment: { method: 'card', last4: '1' } },
  ])("is Zod's, to the letter: %j", async (change) => {
    const events = await read(jsonLines([purchase({ ...valid, ...change }, 0)]));
    const failure = (schema) => failureOf(() => expect(events).toPassSchema(schema));
    expect(failure(jsonSchema(document))).toBe(failure(zod));
  });
});

test('ids and times that the file did not have pass no check', async () => {
  const events = await read('event,user_id\nview,u1\nbuy,u1\n');
  expect(warnings()).toEqual([expect.stringContaining('no time in 2 rows')]);
  expect(() => expect(events).toHaveUniqueIds()).toThrow('no event came with an id');
  expect(() => expect(events).toBeChronological()).toThrow('no event came with a timestamp');
});
