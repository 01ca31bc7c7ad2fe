import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { shop, type ShopEvent } from '@synode/fixtures';
import { createMockApi } from '@synode/msw';
import { test as base, type PlayActions } from '@synode/playwright';
import { snowplow } from '@synode/trackers';
import { startShop } from '../start-shop.js';

const WIDTHS = { mobile: 390, tablet: 820, desktop: 1280 };
const CARDS = {
  good: '4242 4242 4242 4242',
  declined: '4000 0000 0000 0002',
  expired_card: '4000 0000 0000 0069',
  insufficient_funds: '4000 0000 0000 9995',
};

/** What a journey cannot know of the app: its address, its title and its order numbers. */
export const omit = ['url', 'title', 'orderId'];

/** Replacements to make in the shop's scripts: the file, its text, and what takes its place. */
type Bug = readonly (readonly [file: string, from: string, to: string])[];

/** Serves this page a shop that has the bug. */
export async function plant(page: Page, bug: Bug) {
  const scripts = new Map<string, string>();
  for (const [file, from, to] of bug) {
    const source =
      scripts.get(file) ?? readFileSync(new URL(`../public/${file}`, import.meta.url), 'utf8');
    if (!source.includes(from)) throw new Error(`${file} no longer has ${from}`);
    scripts.set(file, source.replace(from, to));
  }
  for (const [file, body] of scripts) {
    await page.route(`/${file}`, (route) =>
      route.fulfill({ body, contentType: 'text/javascript' }),
    );
  }
}

/** A test with the shop's server, its seeded API, and what a shopper does for each event. */
export const test = base.extend<{
  server: Awaited<ReturnType<typeof startShop>>;
  api: ReturnType<typeof createMockApi>;
  shopper: PlayActions<ShopEvent>;
}>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from the pattern.
  async server({}, use) {
    const server = await startShop();
    await use(server);
    await server.close();
  },
  trackers: [[snowplow()], { option: true }],
  baseURL: ({ server }, use) => use(server.url),

  api: [
    async ({ synode, mockRoutes }, use) => {
      const products = synode.dataset(shop.datasets.products);
      const api = createMockApi({ baseUrl: '/api', resources: { products, orders: [] } });
      await mockRoutes(api.handlers);
      await use(api);
    },
    { auto: true },
  ],

  async shopper({ page }, use) {
    const follow = (name: string | RegExp) => page.getByRole('link', { name, exact: true }).click();
    async function pay(card: string, outcome: string) {
      await page.getByLabel('Card number').fill(card);
      await page.getByRole('button', { name: 'Pay' }).click();
      await page.getByText(outcome).waitFor();
    }

    await use({
      async page_view({ payload }) {
        await page.setViewportSize({ width: WIDTHS[payload.device], height: 800 });
        await page.goto(`/?utm_source=${payload.source}`);
      },
      async category_view({ payload }) {
        await follow(payload.category);
        await page.getByRole('heading', { name: payload.category, exact: true }).waitFor();
      },
      async search({ payload }) {
        await page.getByRole('searchbox').fill(payload.query);
        await page.keyboard.press('Enter');
        await page.getByText('Results for').waitFor();
      },
      async product_view({ payload }) {
        await follow('Fieldhouse');
        await page.getByTestId(payload.productId).click();
        await page.getByLabel('Quantity').waitFor();
      },
      async add_to_cart({ payload }) {
        await page.getByLabel('Quantity').fill(String(payload.quantity));
        await page.getByRole('button', { name: 'Add to cart' }).click();
      },
      async begin_checkout() {
        await follow(/^Cart/);
        await follow('Check out');
      },
      payment_failed: ({ payload }) => pay(CARDS[payload.reason], 'The payment failed'),
      purchase: () => pay(CARDS.good, 'Thank you for your order'),
    });
  },
});
