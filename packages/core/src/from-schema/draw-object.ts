import type { Fields } from '../definitions/context.ts';
import { show } from '../errors/show.ts';
import { copyDeep } from '../values/copy-deep.ts';
import { isPlainObject, isThenable } from '../values/guards.ts';
import { returned } from '../values/returned.ts';
import { inside, type Draw, type DrawValue, type Source } from './draw.ts';
import { FieldError, nameOf } from './field-error.ts';
import { firstIssue } from './first-issue.ts';
import { objectsIn } from './override-keys.ts';
import type { ObjectSpec } from './spec.ts';

/** Draws the fields that have no override, then sets the others, functions last and in order. */
export function drawObject(
  { fields }: ObjectSpec,
  draw: Draw,
  drawValue: DrawValue,
  override: Fields = {},
): Fields {
  const values = new Map<string, unknown>();
  for (const [key, schema] of Object.entries(fields)) {
    // An overridden field keeps its place in the schema's order.
    values.set(
      key,
      Object.hasOwn(override, key) ? undefined : drawValue(schema, inside(draw, key)),
    );
  }
  const soFar = (): Fields =>
    Object.fromEntries([...values].filter(([, value]) => value !== undefined));

  const overrides = Object.entries(override);
  overrides.sort(([, a], [, b]) => Number(isFunction(a)) - Number(isFunction(b)));
  for (const [key, given] of overrides) {
    const value = isFunction(given) ? given(draw.context, soFar()) : given;
    if (isThenable(value)) returned(value);
    const schema = Object.hasOwn(fields, key) ? fields[key] : undefined;
    if (schema && isPlainObject(value) && objectsIn(schema).length > 0) {
      values.set(key, drawValue(schema, inside(draw, key), value));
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

function isFunction(value: unknown): value is (context: Source, fields: Fields) => unknown {
  return typeof value === 'function';
}
