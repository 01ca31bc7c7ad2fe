import { zod3Definition } from '../private-hooks.ts';
import { isRecord } from '../utils/guards.ts';
import { readZod3, type Zod3Def } from './read-zod3.ts';
import { readZod4, type Zod4Schema } from './read-zod4.ts';
import { DRAWABLE, type Schema, type SelfDescribingSchema, type Spec } from './spec.ts';

const specs = new WeakMap<Schema, Spec>();

/** Whether `value` is a schema of Zod 3, Zod 4 or Zod Mini. */
export function isZodSchema(value: unknown): value is Schema {
  return isRecord(value) && 'safeParse' in value && ('_zod' in value || '_def' in value);
}

/** The schema to draw from, if `value` is one of Zod or of `@synode/files`. */
export function drawableOf(value: unknown): Schema | undefined {
  if (isZodSchema(value)) return value;
  return (value as { [DRAWABLE]?: Schema } | null | undefined)?.[DRAWABLE];
}

/** What to draw for a schema. It is read on first use, since a schema may contain itself. */
export function specOf(schema: Schema): Spec {
  let spec = specs.get(schema);
  if (!spec) specs.set(schema, (spec = read(schema)));
  return spec;
}

function read(schema: Schema | SelfDescribingSchema): Spec {
  if ('readSpec' in schema) return schema.readSpec();
  const zod3 = zod3Definition(schema) as Zod3Def | undefined;
  return zod3 ? readZod3(zod3, specOf) : readZod4(schema as Zod4Schema, specOf);
}
