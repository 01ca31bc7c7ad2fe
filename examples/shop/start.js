// Generates two weeks of a shop's visitors, writes the events and a report, and runs the example test.
import { writeFile } from 'node:fs/promises';
import { CompositeAdapter } from '@synode/adapter-composite';
import { FileAdapter } from '@synode/adapter-file';
import { generate, InMemoryAdapter } from '@synode/core';
import { shop } from '@synode/fixtures';
import { renderReport } from '@synode/testing';
import { startVitest } from 'vitest/node';
import { funnelTable } from './funnel-table.js';

const EVENTS = 'out/shop.jsonl';
const REPORT = 'out/shop.html';
const FUNNEL = ['page_view', 'product_view', 'add_to_cart', 'begin_checkout', 'purchase'];

const memory = new InMemoryAdapter();
const { events, users, seed } = await generate(shop.journeys, {
  users: 2_000,
  seed: 1,
  startDate: new Date('2026-03-02'),
  endDate: new Date('2026-03-16'),
  traffic: { hours: [2, 1, 1, 1, 1, 1, 2, 4, 5, 5, 6, 6, 8, 7, 6, 6, 6, 7, 8, 10, 11, 10, 7, 4] },
  // The first event that fails its schema, or has none, ends the run with an error.
  eventSchema: { schema: shop.schemas, unknownEvents: 'fail' },
  adapter: new CompositeAdapter([new FileAdapter({ path: EVENTS, format: 'jsonl' }), memory]),
});
await writeFile(
  REPORT,
  renderReport(memory, { journeys: shop.journeys, eventSchema: shop.schemas }),
);

const number = (value) => value.toLocaleString('en');
console.log(`
${number(events)} events from ${number(users)} shoppers (seed ${seed}), all valid

${funnelTable(memory.events, FUNNEL)}

Events  ${EVENTS}
Report  ${REPORT}
Test    examples/shop/shop.test.ts`);

// Vitest sets the exit code if a test fails.
await startVitest('test', [], {
  root: import.meta.dirname,
  watch: false,
  reporters: ['verbose'],
  testTimeout: 60_000,
});
