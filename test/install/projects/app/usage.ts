// Compiled and run twice, as usage.mts and usage.cts. It exports what it defines, since a user's
// own declaration files must be able to name those types.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { CompositeAdapter } from '@synode/adapter-composite';
import { FileAdapter } from '@synode/adapter-file';
import { StreamAdapter } from '@synode/adapter-stream';
import {
  collect,
  defineDataset,
  defineEventSchema,
  defineGroup,
  defineJourney,
  definePersona,
  generate,
  InMemoryAdapter,
  stream,
  SynodeValidationError,
  type EventOf,
} from '@synode/core';
import { fromSchema } from '@synode/core/from-schema';
import { billing, media, saas, shop } from '@synode/fixtures';
import { compareEvents, learn } from '@synode/learn';
import { createSynode, renderReport } from '@synode/testing';
import { z } from 'zod';

export const schemas = {
  signup: defineEventSchema({ email: z.string().email(), age: z.number().int().min(18).max(99) }),
  purchase: defineEventSchema({ total: z.number().positive(), plan: z.enum(['free', 'pro']) }),
};
export const products = defineDataset({
  id: 'products',
  count: 5,
  row: ({ random }) => ({ price: random.int(5, 400) }),
});
export const shopper = definePersona({
  id: 'shopper',
  traits: ({ random }) => ({ plan: random.weighted({ free: 8, pro: 2 }) }),
});
export const checkout = defineJourney({
  id: 'checkout',
  persona: shopper,
  state: ({ random, dataset }) => ({ product: random.pick(dataset(products)) }),
  steps: [
    { event: 'signup', payload: fromSchema(schemas.signup) },
    {
      event: 'purchase',
      payload: ({ state, traits }) => ({ total: state.product.price, plan: traits.plan }),
    },
  ],
});
export const teams = defineGroup({ id: 'teams', size: 3, traits: ({ now }) => ({ since: now }) });
export const pairs = defineGroup({ id: 'pairs', size: 2 });
export const payer = definePersona({ id: 'payer', state: () => ({ paid: 0 }) });
export const renewals = defineJourney({
  id: 'renewals',
  persona: payer,
  groups: teams,
  steps: [
    {
      start: 'active',
      states: {
        active: {
          steps: [
            { event: 'paid', payload: ({ group, userState }) => ({ group, n: ++userState.paid }) },
          ],
          next: [{ to: 'active' }, {}],
        },
      },
    },
  ],
});
export const accountJourneys = billing.journeys;
const log = collect(shop.journeys, { users: 200, seed: 1 });
export const learned = learn(log);
export const twin = collect(learned.journey, { users: 200, seed: 1, eventSchema: learned.schemas });
export const comparison = compareEvents(log, twin);

type Purchase = Extract<EventOf<typeof checkout>, { name: 'purchase' }>;
// @ts-expect-error A total is a number. Types that had decayed to `any` would let this through.
export const total: Purchase['payload']['total'] = 'free';

async function main() {
  const options = { users: 10, seed: 1, eventSchema: { schema: schemas } };
  const memory = new InMemoryAdapter();
  const pipe = new PassThrough();
  const piped = text(pipe);
  const file = new FileAdapter({ path: 'out/events.csv', format: 'csv' });
  const adapter = new CompositeAdapter([memory, file, new StreamAdapter(pipe)]);
  await generate(checkout, { ...options, adapter });

  assert.deepEqual(memory.events, collect(checkout, options));
  assert.equal((await piped).trim().split('\n').length, 20);
  assert.equal(readFileSync('out/events.csv', 'utf8').trim().split('\n').length, 21);

  const names: ('signup' | 'purchase')[] = [];
  for await (const event of stream(checkout)) names.push(event.name);
  assert.deepEqual(names, ['signup', 'purchase']);

  const eventSchema = { schema: schemas.purchase };
  assert.throws(() => collect(checkout, { users: 1, eventSchema }), SynodeValidationError);

  const synode = createSynode(1);
  const scenarios = [
    synode.collect(shop.journeys, { users: 20, eventSchema: { schema: shop.schemas } }),
    synode.collect(saas.journeys, { users: 20, eventSchema: { schema: saas.schemas } }),
    synode.collect(media.journeys, { users: 20, eventSchema: { schema: media.schemas } }),
    synode.collect(billing.journeys, { users: 20, eventSchema: { schema: billing.schemas } }),
    synode.collect(renewals, { users: 6 }),
  ];
  assert.match(renderReport(scenarios.flat()), /^<!doctype html>/i);
  assert.ok(comparison.sequences < 0.3);
  console.log('done');
}

void main();
