// The same two checks run on the correct shop, and on shops with a bug.
import type { Page } from '@playwright/test';
import { expect, type Analytics } from '@synode/playwright';
import { dataLayer, snowplow } from '@synode/trackers';
import { plant, test } from './shop-test.ts';

test.use({ trackers: [[snowplow(), dataLayer()], { scope: 'test' }] });

test.beforeEach(({ context, baseURL }) =>
  context.addCookies([{ name: 'region', value: 'eu', url: baseURL }]),
);

const DEFAULT = {
  command: 'default',
  settings: { analytics_storage: 'denied', ad_storage: 'denied' },
};
const update = (choice: string) => ({ command: 'update', settings: { analytics_storage: choice } });

// The wait for an SDK's queue does not depend on the timeout, which only delays a failure.
const impatient = expect.configure({ timeout: 100 });

const click = (page: Page, name: string) => page.getByRole('button', { name }).click();

async function viewProduct(page: Page) {
  await page.getByRole('link', { name: 'Fieldhouse' }).click();
  await page.getByTestId('sku-001').click();
  await page.getByLabel('Quantity').waitFor();
}

async function refuse(page: Page, analytics: Analytics) {
  await page.goto('/');
  await viewProduct(page);
  await impatient(analytics, 'before a choice').toHaveNoEvents();

  await click(page, 'Refuse');
  await viewProduct(page);
  await impatient(analytics, 'after a refusal').toHaveNoEvents();
  expect(analytics.consent).toEqual([DEFAULT, update('denied')]);
}

async function acceptAndWithdraw(page: Page, analytics: Analytics) {
  await page.goto('/');
  await click(page, 'Accept');
  await viewProduct(page);
  await expect(analytics).toMatchEvents([{ name: 'page_view' }, { name: 'product_view' }]);
  expect(analytics.consent).toEqual([DEFAULT, update('granted')]);

  await click(page, 'Withdraw consent');
  await analytics.settled();
  expect(analytics.consent.at(-1)).toEqual(update('denied'));
  analytics.clear();
  await viewProduct(page);
  await impatient(analytics, 'after a withdrawal').toHaveNoEvents();

  await page.reload();
  await viewProduct(page);
  await impatient(analytics, 'on the next visit').toHaveNoEvents();
}

test('nothing is tracked before a choice, or after a refusal', async ({ page, analytics }) => {
  await refuse(page, analytics);
});

test('tracking starts with consent, and ends when it is withdrawn', async ({ page, analytics }) => {
  await acceptAndWithdraw(page, analytics);
});

const WITHDRAW = "withdraw.onclick = () => apply('denied');";

const bugs = {
  'an event before consent': {
    check: refuse,
    edit: ['app.js', 'askForConsent(trackPageView)', 'askForConsent(() => {}, trackPageView())'],
    message: /before a choice[^]*toHaveNoEvents[^]*"page_view"/,
  },
  'a tag that fires before consent': {
    check: refuse,
    edit: ['consent.js', 'banner.hidden = false;', "$& gtag('event', 'banner_shown');"],
    message: /before a choice[^]*toHaveNoEvents[^]*"banner_shown"/,
  },
  'a refusal that is taken for consent': {
    check: refuse,
    edit: ['consent.js', "allowTracking(choice === 'granted')", 'allowTracking(true)'],
    message: /after a refusal[^]*toHaveNoEvents[^]*"product_view"/,
  },
  'a gtag that pushes plain arrays, which Google ignores': {
    check: refuse,
    edit: ['consent.js', 'push(arguments)', 'push([...arguments])'],
    message: /"default"[^]*Array \[\]|plain array/,
  },
  'events after consent is withdrawn': {
    check: acceptAndWithdraw,
    edit: [
      'consent.js',
      WITHDRAW,
      "withdraw.onclick = () => (apply('denied'), allowTracking(true));",
    ],
    message: /after a withdrawal[^]*toHaveNoEvents[^]*"product_view"/,
  },
  'a withdrawal that the next visit forgets': {
    check: acceptAndWithdraw,
    edit: [
      'consent.js',
      "localStorage.setItem('consent', choice)",
      'localStorage.consent ??= choice',
    ],
    message: /on the next visit[^]*toHaveNoEvents[^]*"page_view"/,
  },
} as const;

for (const [title, { check, edit, message }] of Object.entries(bugs)) {
  test(`finds ${title}`, async ({ page, analytics }) => {
    await plant(page, [edit]);
    await expect(check(page, analytics)).rejects.toThrow(message);
  });
}
