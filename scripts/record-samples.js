// Records the real SDKs' requests for the decoders' tests. Run `npm run build` first.
// Usage: node scripts/record-samples.js
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium, expect } from '@playwright/test';
import * as calls from '../test/analytics/calls.js';
import { hideAutomation } from '../test/analytics/projects/capture/plain-vendor.js';
import config from '../test/analytics/projects/capture/playwright.config.js';
import { startSite } from '../test/analytics/projects/capture/site.js';

const PACKAGES = {
  segment: '@segment/analytics-next',
  rudderstack: '@rudderstack/analytics-js',
  posthog: 'posthog-js',
  amplitude: '@amplitude/analytics-browser',
  mixpanel: 'mixpanel-browser',
  snowplow: '@snowplow/browser-tracker',
};

function versionOf(name) {
  const manifest = join(import.meta.dirname, '../test/node_modules', name, 'package.json');
  return JSON.parse(readFileSync(manifest, 'utf8')).version;
}

const toSample = ({ method, url, headers, body }) => ({
  method,
  url,
  headers: {
    'content-type': headers['content-type'],
    'content-encoding': headers['content-encoding'],
  },
  base64: body.toString('base64'),
});

const site = await startSite();
const browser = await chromium.launch(config.use.launchOptions);
const samples = [];
for (const [vendor, modes] of Object.entries(calls.MODES)) {
  for (const mode of modes) {
    const page = await browser.newPage();
    await page.addInitScript(hideAutomation);
    await site.open(page, { sdk: vendor, mode, utm_source: 'mail', gclid: 'g1' });
    await calls.makeCalls(page);
    const expected = calls.expectedFrom(vendor);
    await expect
      .poll(() => site.vendor.events.map(({ name }) => name), { timeout: 30_000 })
      .toEqual(expect.arrayContaining(expected.map(({ name }) => name)));
    await page.close();

    site.vendor.events.length = 0;
    const requests = site.vendor.requests.splice(0).filter(({ method }) => method !== 'OPTIONS');
    const sdk = `${PACKAGES[vendor]} ${versionOf(PACKAGES[vendor])}`;
    samples.push({ vendor, mode, sdk, requests: requests.map(toSample) });
  }
}
await browser.close();
site.close();

const file = join(import.meta.dirname, '../packages/trackers/test/samples.json');
writeFileSync(file, `${JSON.stringify(samples, null, 2)}\n`);
