import type { Fields } from '../definitions/context.ts';
import { nearest } from '../errors/nearest.ts';
import { show } from '../errors/show.ts';
import type { Path } from './draw.ts';
import { FieldError, nameOf } from './field-error.ts';
import { specOf } from './spec-of.ts';
import type { ObjectSpec, Schema } from './spec.ts';

/** The objects whose fields an override of this schema can set: itself, its members or its items. */
export function objectsIn(schema: Schema, seen = new Set<Schema>()): ObjectSpec[] {
  if (seen.has(schema)) return [];
  seen.add(schema);
  const spec = specOf(schema);
  if (spec.kind === 'object') return [spec];
  if (spec.kind === 'array') return objectsIn(spec.item, seen);
  if ('inner' in spec) return objectsIn(spec.inner, seen);
  return 'members' in spec ? spec.members.flatMap((member) => objectsIn(member, seen)) : [];
}

/** Whether an override of this schema can set the field. */
export function hasField(schema: Schema, key: string): boolean {
  return objectsIn(schema).some(({ fields, open }) => open || Object.hasOwn(fields, key));
}

/** Throws if the override sets a field that the schema would strip or refuse. */
export function checkKeys(schema: Schema, override: Fields, path: Path): void {
  const key = Object.keys(override).find((name) => !hasField(schema, name));
  if (key === undefined) return;
  const known = [...new Set(objectsIn(schema).flatMap(({ fields }) => Object.keys(fields)))];
  const guess = nearest(key, known);
  const advice = guess ? `Did you mean "${guess}"?` : `The fields are ${show(known, 200)}.`;
  throw new FieldError(`fromSchema: there is no ${nameOf([...path, key])} to override. ${advice}`);
}
