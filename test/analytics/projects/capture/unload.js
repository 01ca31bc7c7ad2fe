// Fires an event at the worst moments. The tests and the table in the docs share this.

/** Each runs in a page whose SDK is ready. */
const MOMENTS = {
  async navigation(page, name) {
    await page.evaluate((name) => {
      setTimeout(() => {
        window.fire(name);
        location.href = '/next';
      });
    }, name);
    await page.waitForURL('**/next');
  },
  async pagehide(page, name) {
    await fireOnLeave(page, name);
    await page.goto(new URL('/next', page.url()).href);
  },
  async close(page, name) {
    await fireOnLeave(page, name);
    await page.close();
  },
};

const fireOnLeave = (page, name) =>
  page.evaluate((name) => void (window.onLeave = () => window.fire(name)), name);

/**
 * Fires an event `repeats` times at each moment. Gives, for each moment, the names of the events
 * that the SDK passed to the browser: some only queue an event, or send it from a timer.
 */
export async function fireAtUnload(context, site, settings, repeats) {
  let page = await context.newPage();
  let count = 0;
  for (const [moment, leave] of Object.entries(MOMENTS)) {
    for (let repeat = 0; repeat < repeats; repeat++) {
      // Cookies for many keys would outgrow a request's headers.
      await context.clearCookies();
      // With a key of its own, a page cannot send what an earlier one stored, and so hide a miss.
      await site.open(page, { ...settings, key: `key${count++}` });
      await leave(page, `${moment}_${repeat}`);
      if (page.isClosed()) page = await context.newPage();
    }
  }
  await page.goto(site.url);
  const sent = await page.evaluate(() => Object.keys(localStorage));
  return Object.keys(MOMENTS).map((moment) => sent.filter((name) => name.startsWith(`${moment}_`)));
}

/** Any route at all makes Chromium drop an unloading page's requests that need a preflight. */
export const addUnrelatedRoute = (context) =>
  context.route('**/unrelated', (route) => route.abort());
