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
    sku: 'GWE-8373',
    email: 'pearl701@example.com',
    at: new Date('1969-12-11T06:17:07.772Z'),
    even: 54,
  });
});
