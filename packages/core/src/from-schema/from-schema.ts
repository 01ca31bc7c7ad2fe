import type { Context } from '../definitions/context.ts';
import { checkValue } from '../diagnostics/check-options.ts';
import { rules } from '../diagnostics/rules.ts';
import { type Fields, isPlainObject, isRecord } from '../utils/guards.ts';
import { drawValue } from './draw-value.ts';
import { forkRandom, type Source } from './draw.ts';
import { checkKeys, type Overrides, type Uninferred } from './overrides.ts';
import { drawableOf } from './spec-of.ts';
import type { Schema } from './spec.ts';
import { warnOfUnusableOutput } from './unusable-output.ts';

/** A schema from `jsonSchema` or `readPlan`. */
interface JsonSchema {
  readonly '~standard': Schema['~standard'] & { readonly vendor: 'synode' };
}

type AnySchema = Schema | JsonSchema;

/** Validation never rewrites a payload, so a payload is what goes into the schema. */
type InputOf<S extends AnySchema> = NonNullable<S['~standard']['types']>['input'];

const schemaRule = rules.custom(
  'one schema of Zod 3.25 or later, or one from jsonSchema or readPlan',
  (value) => drawableOf(value) !== undefined,
);

const fieldsRule = rules.custom('an object of fields', isPlainObject);

const overridesRule = rules.either(
  fieldsRule,
  rules.custom('a function that returns one', rules.function.test),
);

const contextRule = rules.custom(
  "a step's context or { random, now }; as a payload, write fromSchema(schema) with no further call",
  (value) => isRecord(value) && isRecord(value.random) && rules.date.test(value.now),
);

/**
 * A seeded payload function whose results always pass a Zod schema or a plan's. If it cannot make
 * a field, it throws and names the override to give.
 *
 * @example
 * ```ts
 * import { collect, defineJourney } from '@synode/core';
 * import { fromSchema } from '@synode/core/from-schema';
 * import { z } from 'zod';
 *
 * const order = z.object({ id: z.string().uuid(), currency: z.enum(['USD', 'EUR']) });
 * const checkout = defineJourney({
 *   id: 'checkout',
 *   steps: [{ event: 'purchase', payload: fromSchema(order, { currency: 'EUR' }) }],
 * });
 * console.log(collect(checkout, { seed: 1 }));
 * ```
 */
export function fromSchema<S extends AnySchema>(
  schema: S,
  overrides?: Overrides<InputOf<S>, never>,
): (context: Source) => InputOf<S>;
// `State` and `Traits` are separate parameters because TypeScript infers no `C` until it knows both
// of them.
export function fromSchema<
  S extends AnySchema,
  State = Uninferred,
  Traits = Uninferred,
  C extends Source = Context<State, Traits>,
>(
  schema: S,
  overrides: Overrides<InputOf<S>, C> | ((context: C) => Overrides<InputOf<S>, C>),
): (context: C & { readonly state?: State; readonly traits?: Traits }) => InputOf<S>;
export function fromSchema(given: AnySchema, overrides?: unknown): (context: Source) => unknown {
  checkValue('fromSchema: the schema', given, schemaRule);
  const schema = drawableOf(given) as Schema;
  if (overrides !== undefined) checkValue('fromSchema: overrides', overrides, overridesRule);
  if (isPlainObject(overrides)) checkKeys(schema, overrides, []);

  return (context) => {
    checkValue('fromSchema: the context', context, contextRule);
    // Drawn first, so that what an override draws from the context changes no other field.
    const random = forkRandom(context.random)('');
    let fields = overrides;
    if (typeof overrides === 'function') {
      fields = (overrides as (context: Source) => unknown)(context);
      checkValue('fromSchema: what the overrides function returns', fields, fieldsRule);
    }
    const draw = {
      context,
      random,
      path: [],
      ancestors: [],
      copies: 1,
      attempt: 0,
      wide: false,
      minimal: false,
    };
    const payload = drawValue(schema, draw, fields as Fields | undefined);
    warnOfUnusableOutput(schema, payload, context);
    return payload;
  };
}
