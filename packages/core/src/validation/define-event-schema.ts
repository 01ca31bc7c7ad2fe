import { z } from 'zod';
import { checkValue } from '../diagnostics/check-options.ts';
import { rules } from '../diagnostics/rules.ts';
import { isPlainObject } from '../utils/guards.ts';
import { isSchema } from './schema.ts';

const shapeRule = rules.custom(
  'an object of Zod fields, such as { url: z.string() }; a finished schema needs no wrapping',
  (shape) => isPlainObject(shape) && !isSchema(shape),
);

/** The Zod object schema of a payload: `z.object(shape)`. */
export function defineEventSchema<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape> {
  checkValue('defineEventSchema: the shape', shape, shapeRule);
  return z.object(shape);
}
