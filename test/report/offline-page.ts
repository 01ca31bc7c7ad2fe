import { chromium, type Browser, type Page } from '@playwright/test';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import { launchOptions } from '../support/chromium.js';

/** The running test's page. */
export let page: Page;

/** Gives each test a new `page`, and fails one whose page has an error, a message or a request. */
export function useOfflinePage(): void {
  let browser: Browser;
  let troubles: string[];

  beforeAll(async () => {
    browser = await chromium.launch(await launchOptions());
  });
  afterAll(() => browser.close());

  beforeEach(async () => {
    // A zone far from UTC, which the report must not follow.
    page = await browser.newPage({ offline: true, timezoneId: 'Pacific/Kiritimati' });
    page.setDefaultTimeout(120_000);
    troubles = [];
    page.on('pageerror', (error) => troubles.push(error.message));
    page.on('console', (message) => troubles.push(message.text()));
    page.on('request', (request) => troubles.push(request.url()));
  });

  afterEach(async () => {
    await page.close();
    expect(troubles, 'errors, messages and requests').toEqual([]);
  });
}
