// Times a report of 100,000 events: writing it, opening it from disk, and searching it.
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from '@playwright/test';
import { collect } from '@synode/core';
import { shop } from '@synode/fixtures';
import { renderReport } from '@synode/testing';
import { launchOptions } from '../test/support/chromium.js';

const ROUNDS = 5;
const events = collect(shop.journeys, { users: 13_000, seed: 1 }).slice(0, 100_000);
const cases = {
  'many users': events,
  'one user': events.map((event) => ({ ...event, userId: 'one' })),
};

/** Milliseconds of CPU, which a busy machine moves far less, and on the clock. */
async function time(cpuTime, work) {
  const [cpu, clock] = [await cpuTime(), performance.now()];
  await work();
  return { clock: performance.now() - clock, cpu: (await cpuTime()) - cpu };
}

const nodeCpu = () => (process.cpuUsage().user + process.cpuUsage().system) / 1_000;

async function round(browser, file, events) {
  const options = { journeys: shop.journeys, eventSchema: shop.schemas };
  const render = await time(nodeCpu, () => writeFileSync(file, renderReport(events, options)));

  const page = await browser.newPage();
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const pageCpu = async () => {
    const { metrics } = await session.send('Performance.getMetrics');
    return 1_000 * metrics.find(({ name }) => name === 'TaskDuration').value;
  };
  page.setDefaultTimeout(120_000);
  const painted = () =>
    page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
  const open = await time(pageCpu, () => page.goto(pathToFileURL(file).href).then(painted));
  const box = await page.$('input');
  const search = await time(pageCpu, () => box.fill('declined').then(painted));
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
    const median = (key, kind) =>
      Math.round(rounds.map((it) => it[key][kind]).sort((a, b) => a - b)[ROUNDS >> 1]);
    const megabytes = (statSync(file).size / 1e6).toFixed(1);
    for (const key of Object.keys(rounds[0])) {
      table[`${name}, ${megabytes} MB: ${key}`] = {
        'CPU ms': median(key, 'cpu'),
        'clock ms': median(key, 'clock'),
      };
    }
  }
  console.table(table);
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
