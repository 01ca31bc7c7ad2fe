// Times a report of 100,000 events: writing it, opening it from disk, and searching it.
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from '@playwright/test';
import { collect } from '@synode/core';
import { shop } from '@synode/fixtures';
import { renderReport } from '@synode/testing';
import { launchOptions } from '../support/chromium.js';

const ROUNDS = 5;
const events = collect(shop.journeys, { users: 12_000, seed: 1 }).slice(0, 100_000);
const cases = {
  'many users': events,
  'one user': events.map((event) => ({ ...event, userId: 'one' })),
};

async function time(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

async function round(browser, file, events) {
  const options = { journeys: shop.journeys, eventSchema: shop.schemas };
  const render = await time(() => writeFileSync(file, renderReport(events, options)));
  const page = await browser.newPage();
  const painted = () =>
    page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
  const open = await time(() => page.goto(pathToFileURL(file).href).then(painted));
  const search = await time(() => page.getByRole('searchbox').fill('declined').then(painted));
  await page.close();
  return { render, open, search };
}

const folder = mkdtempSync(join(tmpdir(), 'synode-report-'));
const browser = await chromium.launch(await launchOptions());
try {
  const table = {};
  for (const [name, events] of Object.entries(cases)) {
    const file = join(folder, 'report.html');
    const rounds = [];
    while (rounds.length < ROUNDS) rounds.push(await round(browser, file, events));
    const median = (key) =>
      Math.round(rounds.map((it) => it[key]).sort((a, b) => a - b)[ROUNDS >> 1]);
    table[name] = {
      events: events.length,
      MB: Math.round(statSync(file).size / 1e5) / 10,
      'render ms': median('render'),
      'open ms': median('open'),
      'search ms': median('search'),
    };
  }
  console.table(table);
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
