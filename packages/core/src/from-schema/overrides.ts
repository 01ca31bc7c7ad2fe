import type { Context } from '../definitions/context.ts';

/**
 * State or traits that TypeScript cannot see: outside a journey, or a state that it has yet to infer,
 * which it does at the first step with a function. `unknown` would refuse every use of them.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- See above.
export type Unseen = any;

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
export type Overrides<T, C = Context<Unseen, Unseen>> = T extends unknown
  ? {
      readonly [K in keyof T]?:
        | Setting<T[K], C>
        | ([C] extends [never] ? never : (context: C, fields: T) => Setting<T[K], C>);
    }
  : never;
