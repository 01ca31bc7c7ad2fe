import type { Context } from '../definitions/context.ts';
import { show } from '../utils/format.ts';
import type { Fields } from '../utils/guards.ts';
import { nearest } from '../utils/nearest.ts';
import type { Path } from './draw.ts';
import { FieldError, nameOf } from './errors.ts';
import { specOf } from './spec-of.ts';
import type { ObjectSpec, Schema } from './spec.ts';

/**
 * State or traits that TypeScript cannot see: outside a journey, or a state that it has yet to infer,
 * which it does at the first step with a function. `unknown` would refuse every use of them.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- See above.
export type Uninferred = any;

type Opaque = Date | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>;

/** The objects that a field holds, as itself or as the items of an array. */
type ObjectsIn<T> = T extends readonly (infer Item)[]
  ? ObjectsIn<Item>
  : T extends Opaque
    ? never
    : T extends object
      ? T
      : never;

/** Rows of a dataset are frozen, and an override is copied, so it may be read-only. */
type Frozen<T> = T extends Opaque ? T : { readonly [K in keyof T]: Frozen<T[K]> };

type Setting<T, C> = Frozen<T> | Overrides<ObjectsIn<T>, C>;

/**
 * Fields to set in a payload of type `T`. Each is a value, the overrides of an object inside, or a
 * function of the context `C` and of the object's other fields.
 */
export type Overrides<T, C = Context<Uninferred, Uninferred>> = T extends unknown
  ? {
      readonly [K in keyof T]?:
        | Setting<T[K], C>
        | ([C] extends [never] ? never : (context: C, fields: T) => Setting<T[K], C>);
    }
  : never;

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
