// Redraws the pictures in docs/images. Run it after a change to the report's looks.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { collect } from '@synode/core';
import { billing, shop } from '@synode/fixtures';
import { renderReport } from '@synode/testing';
import { matchers } from '@synode/testing/internal';
import { CoverageRun } from '@synode/testing/internal-coverage';
import { renderTestReport } from '@synode/testing/internal-report';
import { launchOptions } from '../test/support/chromium.js';

const { checkout } = shop.journeys;
const traffic = {
  hours: [2, 1, 1, 1, 1, 1, 2, 4, 5, 5, 6, 6, 8, 7, 6, 6, 6, 7, 8, 10, 11, 10, 7, 4],
};
const events = collect(checkout, {
  users: 5_000,
  seed: 1,
  startDate: new Date('2026-03-02'),
  endDate: new Date('2026-03-04'),
  traffic,
});
// A release that sent one field as text for an evening.
for (const { name, payload, timestamp } of events) {
  if (name === 'purchase' && /^2026-03-03T(19|20)/.test(timestamp.toISOString())) {
    payload.total = String(payload.total);
  }
}

// An app that sends one product's price in cents.
const { userId } = events.find(({ name }) => name === 'payment_failed');
const played = events.filter((event) => event.userId === userId);
const captured = structuredClone(played).map((event) => ({
  ...event,
  vendor: 'snowplow',
  page: { url: 'https://shop.test/', path: '/', title: 'Fieldhouse' },
  context: { appId: 'fieldhouse', language: 'en-GB' },
}));
captured.find(({ name }) => name === 'add_to_cart').payload.price *= 100;
const { message, marked } = matchers.toMatchEvents.call({}, captured, played);
const failedTest = {
  title: 'checkout is tracked',
  location: 'checkout.spec.ts · chromium',
  failures: [{ message: message(), marked: marked() }],
};

/** A suite that never fails a payment, and has a wrong total and a misspelt name. */
async function coveragePage() {
  const testOf = (file, title, list) => ({
    file,
    titles: [title],
    events: list.map(({ name, payload }) => JSON.stringify({ name, payload })),
  });
  const sent = played.filter(({ name }) => name !== 'payment_failed');
  const purchase = events.find(({ name }) => name === 'purchase');
  const wrong = { ...purchase, payload: { ...purchase.payload, total: '59.90' } };
  const root = mkdtempSync(join(tmpdir(), 'synode-screenshot-'));
  const run = new CoverageRun({ plan: shop.schemas, threshold: 80 }, { owner: 'reporter', root });
  await run.report([
    testOf('checkout.spec.ts', 'a guest pays by card', [...sent, purchase]),
    testOf('checkout.spec.ts', 'a coupon lowers the total', [...sent, wrong]),
    testOf('cart.spec.ts', 'quick add', [{ name: 'addToCart', payload: {} }]),
  ]);
  const html = readFileSync(join(run.outputDir, 'index.html'), 'utf8');
  rmSync(root, { recursive: true });
  return html;
}

const image = (name) => ({ path: join(import.meta.dirname, `../docs/images/${name}.png`) });
const browser = await chromium.launch(await launchOptions());
try {
  const page = await browser.newPage({ viewport: { width: 1200, height: 939 } });
  await page.setContent(renderReport(events, { journeys: checkout, eventSchema: shop.schemas }));
  await page
    .locator('.user', { hasText: ' invalid' })
    .filter({ hasText: /(?<!\d)6 events/ })
    .first()
    .click();
  await page.evaluate(() => scrollTo(0, 0));
  await page.screenshot(image('report'));

  const { journeys } = billing;
  await page.setContent(renderReport(collect(journeys, { users: 500, seed: 1 }), { journeys }));
  await page.mouse.move(0, 0);
  await page.getByRole('region', { name: 'Flow' }).screenshot(image('flow'));

  const week = { startDate: new Date('2026-03-02'), endDate: new Date('2026-03-09'), traffic };
  const shoppers = (options) => collect(shop.journeys, { ...week, ...options });
  const compareWith = shoppers({ users: 1_000, seed: 2, traits: { habit: 'regular' } });
  await page.setContent(
    renderReport(shoppers({ users: 2_000, seed: 1 }), { journeys: shop.journeys, compareWith }),
  );
  await page.getByLabel('Event and field').selectOption('purchase · total');
  await page.getByRole('region', { name: 'Comparison' }).screenshot(image('comparison'));

  const second = await browser.newPage({ viewport: { width: 1200, height: 780 } });
  await second.setContent(renderTestReport(captured, failedTest));
  await second.screenshot(image('failed-test'));

  await second.setContent(await coveragePage());
  await second.locator('summary', { hasText: 'purchase' }).first().click();
  await second.screenshot({ ...image('coverage'), fullPage: true });
} finally {
  await browser.close();
}
