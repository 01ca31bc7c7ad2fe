import { z } from 'zod';
import { checkValue } from '../diagnostics/check-options.ts';
import { rules } from '../diagnostics/rules.ts';
import { isPlainObject } from '../utils/guards.ts';
import { isSchema } from './schema.ts';

const shapeRule = rules.custom(
  'an object of Zod fields, such as { url: z.string() }; a finished schema needs no wrapping',
  (shape) => isPlainObject(shape) && !isSchema(shape),
);

/**
 * The Zod object schema of a payload: `z.object(shape)`.
 *
 * @example
 * ```ts
 * import { collect, defineEventSchema } from '@synode/core';
 * import { shop } from '@synode/fixtures';
 * import { z } from 'zod';
 *
 * const purchase = defineEventSchema({ total: z.number().positive() });
 * collect(shop.journeys, { users: 20, seed: 1, eventSchema: { purchase } });
 * ```
 */
export function defineEventSchema<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape> {
  checkValue('defineEventSchema: the shape', shape, shapeRule);
  return z.object(shape);
}
