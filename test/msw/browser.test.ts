import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { build } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchOptions } from '../support/chromium.js';

const files = {
  '/': '<script type="module" src="/page.js"></script>',
  '/mockServiceWorker.js': readFileSync(
    createRequire(import.meta.url).resolve('msw/mockServiceWorker.js'),
  ),
};
const server = createServer(({ url }, response) => {
  const type = url === '/' ? 'text/html' : 'text/javascript';
  response.writeHead(files[url] ? 200 : 404, { 'Content-Type': type }).end(files[url]);
});
let browser, page, events;

beforeAll(async () => {
  // An import of a Node module fails this build. The empty tsconfig keeps it to the built packages.
  const { outputFiles } = await build({
    entryPoints: [join(import.meta.dirname, 'projects', 'browser', 'page.js')],
    bundle: true,
    platform: 'browser',
    format: 'esm',
    tsconfigRaw: {},
    write: false,
    logLevel: 'error',
  });
  files['/page.js'] = outputFiles[0].text;
  await once(server.listen(0, '127.0.0.1'), 'listening');
  browser = await chromium.launch(await launchOptions());
  page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`, { timeout: 0 });
  events = await page.evaluate('started');
});
afterAll(async () => {
  await browser?.close();
  server.close();
});

test("a collector works in msw's service worker", async () => {
  expect(events).toHaveLength(4);
  expect(await page.evaluate('cases.collector()')).toEqual([events, events]);
});

test('so does a mock API', async () => {
  expect(await page.evaluate('cases.mockApi()')).toEqual(['2', events[1].id]);
});

test('an EventSource gets a finite feed once', async () => {
  expect(await page.evaluate('cases.finiteFeed()')).toEqual(events.map(({ id }) => id));
});

test('an endless feed ends when the EventSource closes', async () => {
  expect(await page.evaluate('cases.endlessFeed()')).toBe('ended');
});
