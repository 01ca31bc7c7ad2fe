import {
  createRandom,
  defineDataset,
  defineJourney,
  definePersona,
  type EventOf,
  type UserContext,
} from '@synode/core';
import { fromSchema } from '@synode/core/from-schema';
import { expectTypeOf, test } from 'vitest';
import * as mini from 'zod/mini';
import { z as z3 } from 'zod/v3';
import { z } from 'zod/v4';

const order = z.object({
  total: z.number(),
  currency: z.enum(['USD', 'EUR']),
  length: z.string().transform((text) => text.length),
  buyer: z.object({ email: z.email(), age: z.int() }).optional(),
  items: z.array(z.object({ sku: z.string(), price: z.number() })),
});
type Order = z.input<typeof order>;
const source = { random: createRandom(1), now: new Date() };

interface Cart {
  sku: string;
}

test("a payload has the schema's input type", () => {
  expectTypeOf(fromSchema(order)(source)).toEqualTypeOf<Order>();
  expectTypeOf(fromSchema(order, { currency: 'EUR' })(source)).toEqualTypeOf<Order>();
  expectTypeOf(fromSchema(z3.object({ a: z3.number() }))(source)).toEqualTypeOf<{ a: number }>();
  expectTypeOf(fromSchema(mini.object({ a: mini.int() }))(source)).toEqualTypeOf<{ a: number }>();
});

test('overrides see the state and the other fields, and events stay typed', () => {
  const shared = fromSchema(order, { currency: 'EUR', buyer: { age: 30 } });
  const journey = defineJourney({
    id: 'checkout',
    state: ({ random }): Cart => ({ sku: random.uuid() }),
    steps: [
      { event: 'shared', payload: shared },
      { event: 'first', payload: fromSchema(order, { length: ({ state }) => state.sku }) },
      { event: 'plain', chance: ({ state }) => state.sku.length, payload: fromSchema(order) },
      {
        event: 'fields',
        payload: fromSchema(order, {
          currency: 'EUR',
          items: {
            sku: ({ state }) => {
              expectTypeOf(state).toEqualTypeOf<Cart>();
              return state.sku;
            },
          },
          total: (_, { items }) => items.reduce((sum, { price }) => sum + price, 0),
        }),
      },
      {
        event: 'object',
        payload: fromSchema(order, { buyer: ({ state }) => ({ email: state.sku }) }),
      },
      { event: 'whole', payload: fromSchema(order, ({ state }) => ({ length: state.sku })) },
    ],
  });
  expectTypeOf(journey).not.toBeAny();
  expectTypeOf<EventOf<typeof journey>['payload']>().toEqualTypeOf<Order>();
});

test('the first step sees the traits, and the state if its type is known without inference', () => {
  const persona = definePersona({ id: 'p', traits: ({ random }) => ({ vip: random.chance(0.1) }) });
  defineJourney({
    id: 'inferred',
    persona,
    state: ({ random }): Cart => ({ sku: random.uuid() }),
    steps: [
      {
        event: 'first',
        payload: fromSchema(order, ({ traits }) => {
          expectTypeOf(traits).toEqualTypeOf<{ vip: boolean }>();
          return {};
        }),
      },
    ],
  });
  defineJourney({
    id: 'annotated',
    state: ({ random }: UserContext): Cart => ({ sku: random.uuid() }),
    steps: [
      {
        event: 'first',
        payload: fromSchema(order, ({ state }) => {
          expectTypeOf(state).toEqualTypeOf<Cart>();
          return {};
        }),
      },
    ],
  });
});

test("a dataset's row sees its index", () => {
  const orders = defineDataset({
    id: 'orders',
    count: 1,
    row: fromSchema(order, { total: ({ index }) => index }),
  });
  expectTypeOf(orders.row).returns.toEqualTypeOf<Order>();
});

test('wrong overrides do not compile', () => {
  // @ts-expect-error There is no such field.
  fromSchema(order, { totl: 1 });
  // @ts-expect-error There is no such currency.
  fromSchema(order, { currency: 'SEK' });
  // @ts-expect-error A price is a number.
  fromSchema(order, { items: { price: () => '5' } });
  // @ts-expect-error A map of schemas is no schema.
  fromSchema({ order });
});
