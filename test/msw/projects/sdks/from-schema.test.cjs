/* global test, expect */
const { createRandom } = require('@synode/core');
const { fromSchema } = require('@synode/core/from-schema');
const { z } = require('zod');

test('fromSchema loads with no transform, and gives the same with any Zod', () => {
  const schema = z.object({
    sku: z.string().regex(/^[A-Z]{3}-\d{4}$/),
    email: z.string().email(),
    at: z.date(),
    even: z
      .number()
      .int()
      .refine((n) => n % 2 === 0),
  });
  expect(fromSchema(schema)({ random: createRandom(1), now: new Date(0) })).toStrictEqual({
    sku: 'CVT-0153',
    email: 'cedar-a18c283d@example.com',
    at: new Date('1969-12-18T08:23:42.144Z'),
    even: 14,
  });
});
