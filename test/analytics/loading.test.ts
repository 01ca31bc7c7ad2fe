import { createRequire } from 'node:module';
import { chromium } from '@playwright/test';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { launchOptions } from '../support/chromium.js';

/** Also runs in a page, so it uses nothing from outside. */
async function decodeGzip({ posthog }) {
  const plain = new Blob(['{"event":"like","uuid":"1","properties":{"n":1}}']).stream();
  const body = await new Response(plain.pipeThrough(new CompressionStream('gzip'))).blob();
  const request = new Request('https://us.i.posthog.com/e/', { method: 'POST', body });
  return posthog().decode(request);
}

const decoded = [{ name: 'like', payload: { n: 1 } }];

test('the trackers work as CommonJS', async () => {
  const trackers = createRequire(import.meta.url)('@synode/trackers');
  expect(await decodeGzip(trackers)).toMatchObject(decoded);
});

test('the trackers bundle for a browser, and work there', async () => {
  const { outputFiles } = await build({
    entryPoints: ['@synode/trackers'],
    absWorkingDir: import.meta.dirname,
    globalName: 'trackers',
    bundle: true,
    write: false,
  });
  const browser = await chromium.launch(await launchOptions());
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.addScriptTag({ content: outputFiles[0].text });
  expect(await page.evaluate(`(${decodeGzip})(trackers)`)).toMatchObject(decoded);
});
