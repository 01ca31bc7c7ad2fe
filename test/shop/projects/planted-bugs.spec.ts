// Each test plays the same journey on a shop with one bug, which the checks must point at.
import { shop } from '@synode/fixtures';
import { expect } from '@synode/playwright';
import { omit, plant, test as base } from './shop-test.ts';

const { checkout } = shop.journeys;
const impatient = expect.configure({ timeout: 100 });
const ignore = ['the_end'];

const ADD = "track('add_to_cart', { productId, price: product.price, quantity });";
const BEGIN = "track('begin_checkout', { total: total(), itemCount: itemCount() });";
const PURCHASE = "track('purchase', { orderId, ...order });";
const inOrder = (field: string) => ['...order }', `...order, ${field} }`];

/** What changes in app.js, and what each matcher then says. */
const bugs = {
  'a missing event': {
    edits: [[BEGIN, '']],
    events: /- expected\[\d+\] +"begin_checkout"/,
    journey: /"begin_checkout" is missing before it/,
  },
  'a double fire': {
    edits: [[PURCHASE, PURCHASE + PURCHASE]],
    events: /\+ events\[\d+\] +"purchase"/,
    journey: /unexpected "purchase" after "purchase"[^]*double fire/,
  },
  'a number sent as a string': {
    edits: [inOrder('total: total().toFixed(2)')],
    events: /payload\.total\s+received\s+"\d+\.00" \(string\)/,
    schema: /payload\.total\s+received\s+"\d+\.00" \(string\)/,
  },
  'a misspelt name': {
    edits: [["'add_to_cart'", "'add_to_crat'"]],
    events: /\+ events\[\d+\] +"add_to_crat"/,
    journey: /unexpected "add_to_crat"[^]*misspelt "add_to_cart"/,
  },
  'a wrong order': {
    edits: [
      [BEGIN, ''],
      [PURCHASE, PURCHASE + BEGIN],
    ],
    events: /\+ events\[\d+\] +"(begin_checkout|purchase)"/,
    journey: /Wrong order: .*"begin_checkout" belongs before .*"(purchase|payment_failed)"/,
  },
  'two adds for one click': {
    edits: [[ADD, ADD + ADD]],
    events: /\+ events\[\d+\] +"add_to_cart"/,
  },
  'the wrong product': {
    edits: [[ADD, ADD.replace('productId', 'productId: products.find((it) => it !== product).id')]],
    events: /payload\.productId\s+received\s+"sku-00[12]"/,
  },
  'a price in cents': {
    edits: [[ADD, ADD.replace('product.price', 'product.price * 100')]],
    events: /payload\.price\s+received\s+(\d+)00 \(number\)\s+expected\s+\1 /,
  },
  'a wrong total': {
    edits: [inOrder('total: total() + 0.5')],
    events: /payload\.total\s+received\s+\d+\.5 /,
  },
  'a wrong quantity in an order': {
    edits: [inOrder('items: items.map((item) => ({ ...item, quantity: 99 }))')],
    events: /payload\.items\[0\]\.quantity\s+received\s+99 /,
  },
};

const test = base.extend<{ playWith: (edits: string[][]) => Promise<{ name: string }[]> }>({
  playWith: ({ page, synode, analytics, shopper }, use) =>
    use(async (edits) => {
      await plant(
        page,
        edits.map(([from, to]) => ['app.js', from, to]),
      );
      const played = await synode.play(checkout, shopper, { complete: true });

      // Once a last event is in, all are. So the checks need no patience, however slow the machine.
      await page.evaluate("import('/track.js').then(({ track }) => track('the_end', {}))");
      await analytics.waitFor('the_end', { timeout: 30_000 });
      return played;
    }),
});

for (const [title, { edits, ...messages }] of Object.entries(bugs)) {
  test(`finds ${title}`, async ({ analytics, playWith }) => {
    const played = await playWith(edits);

    const checks = {
      events: () => impatient(analytics).toMatchEvents(played, { omit, ignore }),
      journey: () => impatient(analytics).toFollowJourney(checkout, { complete: true, ignore }),
      schema: () => impatient(analytics).toPassSchema(shop.schemas),
    };
    for (const [check, message] of Object.entries(messages)) {
      await expect(checks[check]()).rejects.toThrow(message);
    }
  });
}

// ../shop.test.ts reads its report.
test('fails on the wrong product', async ({ analytics, playWith }) => {
  const played = await playWith(bugs['the wrong product'].edits);
  await impatient(analytics).toMatchEvents(played, { omit, ignore });
});
