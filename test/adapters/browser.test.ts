import { gunzipSync } from 'node:zlib';
import { chromium } from '@playwright/test';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { launchOptions } from '../support/chromium.js';
import { serve } from './server.ts';

const PROGRAM = `
  import { HttpAdapter } from '@synode/adapter-http';
  import { events, writeAll } from './events.js';

  window.send = (path) => {
    const options = { url: location.origin + path, batchSize: 2, gzip: true, retryDelay: 1 };
    return writeAll(new HttpAdapter(options), events(3)).then(() => 'sent', (error) => error.message);
  };
`;

test('HttpAdapter batches, compresses and retries in a browser, and refuses a redirect', async () => {
  const { outputFiles } = await build({
    stdin: { contents: PROGRAM, resolveDir: import.meta.dirname },
    bundle: true,
    platform: 'browser',
    write: false,
  });
  const statuses = [503];
  const { origin, requests } = await serve(({ url }, response) => {
    if (url === '/moved') return response.writeHead(302, { location: '/' }).end();
    return url === '/ingest' ? (statuses.shift() ?? 200) : response.end('<!doctype html>');
  });
  const browser = await chromium.launch(await launchOptions());
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(origin);
  await page.evaluate(outputFiles[0].text);

  expect(await page.evaluate('send("/ingest")')).toBe('sent');
  const batches = requests.filter(({ url }) => url === '/ingest');
  expect(batches.map(({ ids }) => ids)).toEqual([['e0', 'e1'], ['e0', 'e1'], ['e2']]);
  expect(String(gunzipSync(batches[2].bytes))).toBe(batches[2].text);
  expect(await page.evaluate('send("/moved")')).toMatch(/could not deliver 2 events.*redirect/);
});
