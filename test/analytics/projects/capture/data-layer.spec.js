import { dataLayer } from '@synode/trackers';
import { addIframe, expect, test } from './fixtures.js';

test.use({ trackers: [dataLayer()], reuseContext: true });
test.beforeEach(async ({ page, site, analytics }) => {
  await page.goto(`${site.url}/cart`);
  expect(analytics.events).toEqual([]);
});

const GTAG = 'window.dataLayer ??= []; function gtag() { dataLayer.push(arguments); }';
const namesIn = (analytics) => analytics.events.map(({ name }) => name);

test('wrappers and odd entries neither double nor fail', async ({ page, analytics }) => {
  const isPushNative = await page.evaluate(() => {
    const layer = (window.dataLayer = []);
    const isNative = layer.push === Array.prototype.push;
    layer.push({ event: null }, { event: '' }, { event: 5 }, undefined, 'text', () => {});
    const inner = layer.push.bind(layer);
    layer.push = (entry) => inner({ ...entry, site: 'a' });
    layer.push({ event: 'copied' });
    Array.prototype.push.call(layer, { event: 'direct' });
    layer.push = (entry) => setTimeout(inner, 0, entry);
    layer.push({ event: 'delayed' });
    return isNative;
  });
  expect(isPushNative).toBe(true);
  await expect(analytics).toContainEvent('delayed', {}, { times: 1 });
  expect(namesIn(analytics)).toEqual(['copied', 'direct', 'delayed']);
  expect(analytics.events[0].payload).toEqual({ site: 'a' });
});

test('a layer that the page deletes or redefines is found again', async ({ page, analytics }) => {
  await page.evaluate(() => {
    delete window.dataLayer;
    window.dataLayer = [{ event: 'after delete' }];
  });
  await analytics.waitFor('after delete');
  await page.evaluate(() => {
    Object.defineProperty(window, 'dataLayer', { value: [{ event: 'before leaving' }] });
    location.href = '/next';
  });
  await expect(analytics).toContainEvent('before leaving', {}, { times: 1 });
});

test('elements and windows of any frame become labels', async ({ page, site, analytics }) => {
  await addIframe(page, `${site.url}/same`);
  await addIframe(page, `${site.url.replace('localhost', '127.0.0.1')}/other`);
  await page.evaluate(() => {
    const form = document.createElement('form');
    form.innerHTML = '<input name="nodeName">';
    const button = Object.assign(document.createElement('button'), { __reactFiber$1: { form } });
    const values = [form, frames[0].document.body, frames[0], frames[1], frames[1].location];
    window.dataLayer = [{ event: 'click', 'gtm.element': button, values }];
  });
  expect(await analytics.waitFor('click')).toMatchObject({
    context: { 'gtm.element': '<button>' },
    payload: { values: ['<form>', '<body>', '[Window]', '[Window]', {}] },
  });
});

test("an iframe that shares its parent's array adds no copies", async ({
  page,
  site,
  analytics,
}) => {
  await page.evaluate(() => void (window.dataLayer = [{ event: 'parent' }]));
  const frame = await addIframe(page, `${site.url}/same`);
  await frame.evaluate(() => (window.dataLayer = parent.dataLayer).push({ event: 'child' }));
  await expect(analytics).toContainEvent('child', {}, { times: 1 });
  expect(namesIn(analytics)).toEqual(['parent', 'child']);
});

test('an event has the page and the user of its document', async ({ page, analytics }) => {
  await page.addScriptTag({
    content: `${GTAG}
      document.title = 'Cart';
      gtag('config', 'G-1', { user_id: 'u1' });
      gtag('event', 'first');
      history.pushState({}, '', '/paid');
      dataLayer.push({ event: 'second' });`,
  });
  await page.reload();
  await page.addScriptTag({ content: `${GTAG} gtag('event', 'third');` });
  const events = await analytics.waitFor(3);
  expect(events.map(({ userId, page }) => [userId, page.path, page.title])).toEqual([
    ['u1', '/cart', 'Cart'],
    ['u1', '/paid', 'Cart'],
    ['', '/paid', ''],
  ]);
});
