import { test as base, defineConfig, mergeExpects, mergeTests } from '@playwright/test';
import {
  expect,
  fixtures,
  test,
  type AnalyticsOptions,
  type SynodeFixtures,
} from '@synode/playwright';
import { segment } from '@synode/trackers';
import { checkout, schemas, useHelper } from '../typed';

defineConfig<AnalyticsOptions>({ use: { trackers: [segment()] } });
test.use({ trackers: [segment()] });

test('play is typed from the journey', async ({ synode, page }) => {
  await useHelper(synode);
  const [first] = await synode.fork('a').play(checkout, {
    view: ({ payload }) => page.goto(payload.sku),
    purchase: ({ payload }) => payload.total.toFixed(),
  });
  if (first.name === 'purchase') first.payload.total.toFixed();
  // @ts-expect-error A view has no total.
  await synode.play(checkout, { view: ({ payload }) => payload.total });
  // @ts-expect-error The journey has no such event.
  await synode.play([checkout], { refund() {} });
});

test('matchers are typed by what they are given', async ({ synode, analytics, page }) => {
  const events = synode.collect(checkout);
  expect(events).toPassSchema(schemas) satisfies void;
  expect(events).not.toHaveLength(0);
  expect(events[0]).toMatchEventSchema(schemas) satisfies void;
  expect(events).toEqual([
    expect.toMatchEventSchema(schemas),
    expect.not.toMatchEventSchema(schemas),
  ]);
  await (expect(analytics).not.toContainEvent('view') satisfies Promise<void>);
  await expect.soft(analytics).toFollowJourney(checkout, { complete: true });
  await expect(page.getByText('Thanks')).toBeVisible();
  await expect(JSON.parse('0')).toBeVisible();
  expect(JSON.parse('[]')).not.toPassSchema(schemas);
  // @ts-expect-error Events are no locator.
  await expect(events).toBeVisible();
  // @ts-expect-error A number is no schema.
  expect(events).toPassSchema(42);
  // @ts-expect-error A number is no name.
  await expect(analytics).toContainEvent(42);
});

base.extend<SynodeFixtures>(fixtures)('fixtures', ({ mockRoutes }) => mockRoutes([]));
base.extend(fixtures)('fixtures, inferred', ({ synode }) => useHelper(synode));

mergeTests(test, base.extend<{ users: number }>({ users: 3 }))('merged', ({ synode, users }) => {
  const merged = mergeExpects(expect, base.expect);
  merged(synode.collect(checkout, { users })).toHaveUniqueIds();
  // @ts-expect-error A number is no schema.
  merged([]).toPassSchema(42);
});
