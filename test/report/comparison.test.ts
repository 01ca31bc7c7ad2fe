import { expect as expectPage } from '@playwright/test';
import { collect, defineJourney } from '@synode/core';
import { shop } from '@synode/fixtures';
import { renderReport } from '@synode/testing';
import { expect, test } from 'vitest';
import { page, useOfflinePage } from './offline-page.ts';

const see = expectPage.configure({ timeout: 60_000 });

useOfflinePage();

const open = (...args: Parameters<typeof renderReport>) => page.setContent(renderReport(...args));
const comparison = () => page.getByRole('region', { name: 'Comparison' });
const part = (name: string) => comparison().getByRole('group', { name, exact: true });

/** The rows that show in a part, without those of headings. */
const rowsOf = (name: string) =>
  part(name)
    .getByRole('rowgroup')
    .getByRole('row')
    .evaluateAll((rows: HTMLElement[]) =>
      rows.map((row) => row.innerText.replace(/\s+/g, ' ').trim()),
    );

/** A user for each word, with an event for each letter, `wait` milliseconds apart. */
const spelling = (words: string[], wait: number, payload: object) =>
  words.flatMap((word, user) =>
    [...word].map((name, index) => ({
      name,
      userId: `u${user}`,
      timestamp: new Date(Date.UTC(2026, 2, 2, 9) + index * wait),
      payload,
    })),
  );
const real = spelling(['abc', 'abc', 'ab', 'a'], 1_000, { plan: 'free' });
const generated = spelling(['abg', 'a'], 5_000, { plan: 'pro', seats: 3 });

test('shows both sides on the same steps, with shares, counts and points', async () => {
  await open(real, { compareWith: generated });

  await see(page.locator('.sides .name')).toHaveText([
    'Real 9 events, 4 users',
    'Generated 4 events, 2 users',
  ]);
  expect(await rowsOf('Funnel')).toEqual([
    'a 100% 4 100% 2 0',
    'b 75.0% 3 50.0% 1 −25.0',
    'c 50.0% 2 0% 0 −50.0',
  ]);
  const widths = await part('Funnel')
    .locator('.pair i')
    .evaluateAll((bars) => bars.map((bar) => bar.getBoundingClientRect().width));
  expect(widths.slice(0, 5).map((width) => Math.round((100 * width) / widths[0]))).toEqual([
    100, 100, 75, 50, 50,
  ]);
  await see(part('Funnel').locator('.generated')).toHaveCount(2);
  await see(part('Sessions per user')).toHaveCount(0);
});

test('leaves the rest of the page as it is without the option', async () => {
  const parts = () =>
    page.locator('main > *').evaluateAll((all) => all.map(({ outerHTML }) => outerHTML));
  await open(real);
  const alone = await parts();
  await open(real, { compareWith: generated });
  const [summary, added, ...rest] = await parts();

  expect(added).toContain('aria-label="Comparison"');
  expect([summary, ...rest]).toEqual(alone);
});

test('what only one side has, and each count of a chart, is reached by keyboard', async () => {
  await open(real, { compareWith: generated });
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };

  await press('Tab', 'Tab', 'Tab', 'Enter');
  expect(await rowsOf('Event names')).toEqual(['g only generated 0% 0 25.0% 1 +25.0']);

  await press('Tab', 'Enter');
  expect(await rowsOf('Events per user')).toEqual([
    '1 25.0% 1 50.0% 1 +25.0',
    '2 25.0% 1 0% 0 −25.0',
    '3 50.0% 2 50.0% 1 0',
  ]);

  await press('Tab', 'Tab', 'Tab');
  await see(part('Waits')).toContainText('Median: 1 s real, 5 s generated');
  await press('End');
  await see(part('Waits').locator('option:checked')).toHaveText('b → g (only generated)');
  await see(part('Waits')).toContainText('Median: – real, 5 s generated');

  await press('Tab', 'Tab');
  expect(await rowsOf('Payload fields')).toEqual([
    'Field absent 0% 0 0% 0 0',
    '"free" only real 100% 4 0% 0 −100.0',
    '"pro" only generated 0% 0 100% 2 +100.0',
  ]);
  await page.getByLabel('Event and field').selectOption('a · seats (only generated)');
  expect(await rowsOf('Payload fields')).toEqual(['Field absent 100% 4 0% 0 −100.0']);
});

test('says where a list is cut', async () => {
  const events = Array.from({ length: 61 }, (_, index) => ({ name: `e${index}` }));
  await open(events, { compareWith: [...events, { name: 'last' }] });

  await see(part('Waits').locator('.sizes')).toHaveText(
    '60 on both sides (the menu has the 50 most common), 1 only generated',
  );
  await see(part('Waits')).toContainText('There are no timestamps to compare.');
  await see(part('Event names').locator('.more')).toHaveText('Show more (54 left)');
});

test.each([
  [real, [], ['Generated']],
  [[], generated, ['Real']],
  [[], [], ['Real', 'Generated']],
])('says that a side is empty, and shows no NaN: %#', async (events, compareWith, empty) => {
  await open(events, { compareWith });

  await see(page.locator('.sides .name', { hasText: 'no events' })).toHaveText(
    empty.map((side) => `${side} has no events`),
  );
  expect(await comparison().innerHTML()).not.toMatch(/NaN|Infinity|undefined|null/);
});

test.each([
  '</script><b data-markup>bold</b>',
  '<!--<script>',
  '"><b data-markup title=\'&amp; $& $` \\ \u2028 🙂',
  '__proto__',
  'constructor',
])('text stays text, wherever it is: %s', async (text) => {
  const event = { name: text, userId: text, timestamp: new Date(0), payload: { [text]: text } };
  const journeys = [text, 'other'].map((id) => defineJourney({ id, steps: [{ event: text }] }));
  await open([{ name: 'plain' }], { journeys, compareWith: [event, event] });

  for (const [name, place, shown] of [
    ['Funnel', '.tabs button', text],
    ['Funnel', 'header', text],
    ['Funnel', '.name', text],
    ['Event names', '.paged', text],
    ['Waits', 'option', `${text} → ${text}`],
    ['Payload fields', 'option', `${text} · `],
    ['Payload fields', '[aria-label=Value]', JSON.stringify(text)],
  ]) {
    expect(await part(name).locator(place).first().textContent(), name).toContain(shown);
  }
  await see(page.locator('[data-markup]')).toHaveCount(0);
});

test('fits a phone, and tells the sides apart by shape in light and dark mode', async () => {
  await page.setViewportSize({ width: 360, height: 700 });
  const long = 'long'.repeat(100);
  const compareWith = spelling(['aa'], 1, { [long]: long }).map((it) => ({ ...it, name: long }));
  await open(collect(shop.journeys, { users: 50, seed: 1 }), { compareWith });
  for (const menu of await comparison().getByRole('combobox').all()) await menu.press('End');
  for (const summary of await comparison().locator('summary').all()) await summary.click();
  const outlines = () =>
    page.locator('.swatch').evaluateAll((all) => all.map((it) => getComputedStyle(it).boxShadow));

  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  const light = await outlines();
  await page.emulateMedia({ colorScheme: 'dark' });
  const dark = await outlines();
  for (const mode of [light, dark])
    expect(mode).toEqual(['none', expect.stringContaining('inset')]);
  expect(dark).not.toEqual(light);
});

test('100,000 generated events add less than 100 kB to the page', async () => {
  const events = collect(shop.journeys, { users: 100, seed: 1 });
  const compareWith = collect(shop.journeys, { users: 13_000, seed: 2 }).slice(0, 100_000);
  const html = renderReport(events, { compareWith });
  await page.setContent(html);

  expect(html.length - renderReport(events).length).toBeLessThan(100_000);
  await see(page.locator('.sides')).toContainText('Generated 100,000 events');
});
