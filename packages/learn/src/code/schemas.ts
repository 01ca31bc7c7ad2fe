// Expressions for Zod schemas, in the API that Zod 3 and 4 share.
import { z, type ZodType } from 'zod';
import type { Code } from './code.ts';
import { type Expression, list, literals, object, type Property } from './expression.ts';

export type Schema = Expression<ZodType>;

const zod = (value: ZodType, ...code: Code[]): Schema => ({
  value,
  code: [{ name: 'z' }, '.', code],
});

export const simple = (
  type: 'string' | 'number' | 'boolean' | 'bigint' | 'date' | 'null' | 'unknown',
): Schema => zod(z[type](), `${type}()`);

export const whole = (): Schema => zod(z.number().int(), 'number().int()');

export function enumOf(texts: readonly string[]): Schema {
  const { value, code } = literals(texts);
  return zod(z.enum(value as [string, ...string[]]), 'enum(', code, ')');
}

export function objectSchema(properties: Iterable<Property<ZodType>>): Schema {
  const { value, code } = object(properties);
  return zod(z.object(value), 'object(', code, ')');
}

export const arraySchema = ({ value, code }: Schema): Schema =>
  zod(z.array(value), 'array(', code, ')');

export function union(options: readonly Schema[]): Schema {
  if (options.length < 2) return options[0] ?? simple('unknown');
  const { value, code } = list(options);
  return zod(z.union(value as [ZodType, ZodType]), 'union(', code, ')');
}

export const modified = ({ value, code }: Schema, modifier: 'optional' | 'nullable'): Schema => ({
  value: value[modifier](),
  code: [code, `.${modifier}()`],
});
