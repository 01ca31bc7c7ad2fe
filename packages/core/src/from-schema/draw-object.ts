import { assertSyncResult } from '../diagnostics/callback-results.ts';
import { copyDeep } from '../utils/copy-deep.ts';
import { show } from '../utils/format.ts';
import { type Fields, isPlainObject } from '../utils/guards.ts';
import { type Draw, type DrawValue, forkRandom, inside, type Source } from './draw.ts';
import { FieldError, firstIssue, nameOf } from './errors.ts';
import { objectsIn } from './overrides.ts';
import { specOf } from './spec-of.ts';
import type { ObjectSpec, Schema } from './spec.ts';

/** Draws the fields that have no override, then sets the others, functions last and in order. */
export function drawObject(
  { fields }: ObjectSpec,
  draw: Draw,
  drawValue: DrawValue,
  override: Fields = {},
): Fields {
  // Each field has its own generator, so that adding, editing or overriding one changes no other.
  const generatorOf = forkRandom(draw.random);
  const drawField = (key: string, schema: Schema, inner?: Fields): unknown =>
    drawValue(schema, { ...inside(draw, key), random: generatorOf(key) }, inner);

  const values = new Map<string, unknown>();
  for (const [key, schema] of Object.entries(fields)) {
    // An overridden field keeps its place in the schema's order.
    values.set(key, Object.hasOwn(override, key) ? undefined : drawField(key, schema));
  }
  // Later releases of Zod 4 want the key of a field that is `undefined` but not optional.
  const isKept = ([key, value]: [string, unknown]): boolean =>
    value !== undefined || !(Object.hasOwn(override, key) || isOptional(fields[key] as Schema));
  const soFar = (): Fields => Object.fromEntries([...values].filter(isKept));

  const overrides = Object.entries(override);
  overrides.sort(([, a], [, b]) => Number(isFunction(a)) - Number(isFunction(b)));
  for (const [key, given] of overrides) {
    const value = isFunction(given) ? given(draw.context, soFar()) : given;
    assertSyncResult(value);
    const schema = Object.hasOwn(fields, key) ? fields[key] : undefined;
    if (schema && isPlainObject(value) && objectsIn(schema).length > 0) {
      values.set(key, drawField(key, schema, value));
      continue;
    }
    const issue = schema && firstIssue(schema, value, inside(draw, key));
    if (issue) {
      throw new FieldError(
        `fromSchema: the override ${show(value)} fails the schema at ${nameOf(issue.path)}: ` +
          `${issue.message}. Change the override or the schema.`,
      );
    }
    values.set(key, copyDeep(value));
  }
  return soFar();
}

function isOptional(schema: Schema): boolean {
  const spec = specOf(schema);
  if ('inner' in spec) return spec.kind === 'optional' || isOptional(spec.inner);
  return 'members' in spec && spec.members.some(isOptional);
}

function isFunction(value: unknown): value is (context: Source, fields: Fields) => unknown {
  return typeof value === 'function';
}
