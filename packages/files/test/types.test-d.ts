import { collect, type Dataset, defineJourney, type Event } from '@synode/core';
import { fromSchema } from '@synode/core/from-schema';
import { jsonSchema, readDataset, readEvents, readPlan, streamEvents } from '@synode/files';
import { expectTypeOf, test } from 'vitest';

test('an event from a file is an Event', async () => {
  expectTypeOf(await readEvents(['a.csv', new URL('file:///b')])).toExtend<Event[]>();
  expectTypeOf(streamEvents(process.stdin)).toExtend<AsyncIterable<Event>>();
  // @ts-expect-error -- It is 'dmy' or 'mdy'.
  await readEvents('a.csv', { dateOrder: 'ymd' });
});

test('a dataset and a plan fit a run', async () => {
  const products = await readDataset<{ sku: string }>('products.xlsx');
  expectTypeOf(products).toEqualTypeOf<Dataset<{ sku: string }>>();
  const plan = await readPlan('plan.json');
  const steps = Object.entries(plan).map(([event, it]) => ({ event, payload: fromSchema(it) }));
  collect(defineJourney({ id: 'all', steps }), {
    eventSchema: plan,
    preloadedDatasets: [products],
  });
});

test("jsonSchema's type argument types fromSchema", () => {
  const order = jsonSchema<{ total: number }>({ required: ['total'] });
  expectTypeOf(fromSchema(order)).returns.toEqualTypeOf<{ total: number }>();
  // @ts-expect-error -- The total is a number.
  fromSchema(order, { total: '5' });
});
