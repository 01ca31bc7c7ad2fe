// Every test here fails: each runs the same checks on a shop with one bug. See ../shop.test.ts.
import { readFileSync } from 'node:fs';
import { shop } from '@synode/fixtures';
import { expect as patientExpect } from '@synode/playwright';
import { test } from './shop-test.ts';

const { checkout } = shop.journeys;
const source = readFileSync(new URL('../public/app.js', import.meta.url), 'utf8');
const expect = patientExpect.configure({ timeout: 100 });

const BEGIN = "track('begin_checkout', { total: total(), itemCount: itemCount() });";
const PURCHASE = "track('purchase', { orderId, ...order });";

const bugs = {
  'a missing event': source.replace(BEGIN, ''),
  'a double fire': source.replace(PURCHASE, PURCHASE + PURCHASE),
  'a number sent as a string': source.replace(
    '...order }',
    '...order, total: total().toFixed(2) }',
  ),
  'a misspelt name': source.replace("'add_to_cart'", "'add_to_crat'"),
  'a wrong order': source.replace(BEGIN, '').replace(PURCHASE, PURCHASE + BEGIN),
};

for (const [bug, body] of Object.entries(bugs)) {
  test(bug, async ({ page, synode, analytics, shopper }) => {
    await page.route('/app.js', (route) => route.fulfill({ body, contentType: 'text/javascript' }));
    await synode.play(checkout, shopper, { complete: true });

    // Once a last event is in, all are. So the checks need no patience, however slow the machine.
    await page.evaluate("import('/track.js').then(({ track }) => track('the_end', {}))");
    await analytics.waitFor('the_end', { timeout: 30_000 });

    await expect(analytics).toFollowJourney(checkout, { complete: true, ignore: ['the_end'] });
    await expect(analytics).toPassSchema(shop.schemas);
  });
}
