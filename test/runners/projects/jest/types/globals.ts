import { expect, test } from '@jest/globals';
import { synode } from '@synode/jest';
import { checkout, schemas, useHelper } from '../typed.js';

test('@jest/globals', async () => {
  await useHelper(synode);
  const events = synode.collect(checkout);
  expect(events).toPassSchema(schemas);
  expect(events).not.toContainEvent('purchase', { total: expect.any(String) }, { times: 1 });
  expect(events).toEqual([
    expect.toMatchEventSchema(schemas),
    expect.not.toMatchEventSchema(schemas),
  ]);
  await expect(Promise.resolve(events)).resolves.toFollowJourney(checkout);
  // @ts-expect-error A number is no schema.
  expect(events).toPassSchema(42);
  // @ts-expect-error There is no such option.
  expect(events).toFollowJourney(checkout, { completed: true });
});
