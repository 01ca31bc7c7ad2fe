import {
  CallbackAdapter,
  collect,
  defineDataset,
  defineEventSchema,
  defineJourney,
  definePersona,
  type Event,
  type EventOf,
  generate,
  InMemoryAdapter,
  type Journey,
  type OutputAdapter,
  type Step,
  stream,
} from '@synode/core';
import { expectTypeOf, test } from 'vitest';
import { z } from 'zod';

interface Order {
  total: number;
}

const products = defineDataset({
  id: 'products',
  count: 9,
  row: ({ random, index }) => ({ id: `sku-${index}`, price: random.int(5, 400) }),
});
const shopper = definePersona({
  id: 'shopper',
  traits: ({ random }) => ({ plan: random.weighted({ free: 8, pro: 2 }) }),
});
const checkout = defineJourney({
  id: 'checkout',
  persona: shopper,
  chance: ({ traits }) => (traits.plan === 'pro' ? 1 : 0.5),
  state: ({ random, dataset, traits }) => ({
    product: random.pick(dataset(products)),
    plan: traits.plan,
  }),
  steps: [
    { event: 'page_view', payload: { url: 'https://shop.test/' } },
    { steps: [{ event: 'product_view', payload: ({ state }) => ({ sku: state.product.id }) }] },
    { event: 'add_to_cart', dropOff: ({ traits }) => (traits.plan === 'pro' ? 0.3 : 0.6) },
    {
      branch: [
        {
          weight: 9,
          steps: [
            { event: 'purchase', payload: ({ state }): Order => ({ total: state.product.price }) },
          ],
        },
        { weight: ({ state }) => state.product.price, steps: [{ event: 'payment_failed' }] },
      ],
    },
  ],
});
const support = defineJourney({
  id: 'support',
  requires: [checkout],
  steps: [{ event: 'ticket' }],
});
type Names = 'page_view' | 'product_view' | 'add_to_cart' | 'purchase' | 'payment_failed';

test('name narrows payload', async () => {
  expectTypeOf<EventOf<typeof checkout>['name']>().toEqualTypeOf<Names>();
  for (const event of collect(checkout)) {
    if (event.name === 'purchase') expectTypeOf(event.payload).toEqualTypeOf<{ total: number }>();
    if (event.name === 'product_view') expectTypeOf(event.payload).toEqualTypeOf<{ sku: string }>();
    // @ts-expect-error A page view has no total.
    if (event.name === 'page_view') void event.payload.total;
  }
  for await (const event of stream([checkout, support])) {
    expectTypeOf(event.name).toEqualTypeOf<Names | 'ticket'>();
  }
});

test('state and traits are inferred', () => {
  defineJourney({
    id: 'typed',
    persona: shopper,
    state: () => ({ count: 0 }),
    steps: [
      {
        event: 'a',
        payload: ({ state, traits, dataset, random }) => {
          expectTypeOf(state).toEqualTypeOf<{ count: number }>();
          expectTypeOf(traits).toEqualTypeOf<{ plan: 'free' | 'pro' }>();
          expectTypeOf(random.pick(['x', 'y'])).toEqualTypeOf<'x' | 'y'>();
          // @ts-expect-error Rows are read-only.
          dataset(products)[0]!.price = 1;
          return {};
        },
      },
    ],
  });
});

test('typed events fit wherever plain ones do', async () => {
  expectTypeOf(collect(checkout)).toExtend<Event[]>();
  expectTypeOf([checkout, support]).toExtend<Journey[]>();
  const plain: OutputAdapter = new InMemoryAdapter();
  await generate(checkout, { adapter: plain, persona: shopper, datasets: [products] });
  await generate(checkout, {
    adapter: new CallbackAdapter((event) => expectTypeOf(event.name).toEqualTypeOf<Names>()),
    onFault: ({ event }) => expectTypeOf(event.name).toEqualTypeOf<Names>(),
    eventSchema: { schema: { purchase: defineEventSchema({ total: z.number() }) } },
  });
});

test('steps typed only as Step, and a spread journey, give plain events', () => {
  const steps: Step[] = [{ event: 'a' }];
  expectTypeOf(collect(defineJourney({ id: 'wide', steps }))).toEqualTypeOf<Event[]>();
  expectTypeOf(collect(defineJourney({ ...checkout, id: 'again' }))).toEqualTypeOf<Event[]>();
});

test('mistakes do not compile', () => {
  // @ts-expect-error A step needs a kind.
  defineJourney({ id: 'x', steps: [{ name: 'a' }] });
  // @ts-expect-error Fixed pacing needs a delay.
  stream(checkout, { pacing: { mode: 'fixed' } });
  // @ts-expect-error Only a stream has concurrency.
  collect(checkout, { concurrency: 2 });
  // @ts-expect-error A number is not a schema.
  collect(checkout, { eventSchema: { schema: 42 } });
});

test('a constant payload may be of any interface, but a function must fit the context', () => {
  interface Page {
    url: string;
  }
  const page: Page = { url: '/' };
  const journey = defineJourney({ id: 'x', steps: [{ event: 'view', payload: page }] });
  expectTypeOf(collect(journey)[0]!.payload).toEqualTypeOf<{ url: string }>();

  const payload = ({ state }: { state: { cart: string[] } }) => ({ items: state.cart.length });
  // @ts-expect-error This journey's state has no cart.
  defineJourney({ id: 'x', state: () => ({ count: 0 }), steps: [{ event: 'a', payload }] });
  // @ts-expect-error A payload function must return an object.
  defineJourney({ id: 'x', steps: [{ event: 'a', payload: () => undefined }] });
});
