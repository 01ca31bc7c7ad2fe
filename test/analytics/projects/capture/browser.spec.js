// Under capture, the browser's ways to send must act as they do against a real server.
import { expect, test } from './fixtures.js';
import { trackersFor } from './site.js';

test.use({ trackers: trackersFor('own') });

const namesIn = (analytics) => analytics.events.map(({ name }) => name).sort();

/** Runs in the page. Each call sends an event of its own name, or is refused. */
async function sendInEveryWay(url) {
  const post = (name, padding = 0) => ({
    method: 'POST',
    body: JSON.stringify({ name }) + ' '.repeat(padding),
  });
  const loaded = (xhr) => new Promise((resolve) => (xhr.onload = resolve));
  function open(method, target, ...rest) {
    const xhr = new XMLHttpRequest();
    xhr.open(method, target, ...rest);
    return xhr;
  }
  const ways = {
    largeBeacon: () => navigator.sendBeacon(url, post('largeBeacon', 70_000).body),
    largeKeepalive: () => fetch(url, { ...post('largeKeepalive', 70_000), keepalive: true }),
    aborted: () => fetch(url, { ...post('aborted'), signal: AbortSignal.abort() }),
    badHeader: () => fetch(url, { ...post('badHeader'), headers: { 'a b': '' } }),
    getWithBody: () => fetch(url, { ...post('getWithBody'), method: 'GET' }),
    request: () => fetch(new Request(url, post('request'))).then((response) => response.url),
    syncXhr() {
      const xhr = open('POST', url, false);
      xhr.send(post('syncXhr').body);
      return xhr.status;
    },
    async reusedXhr() {
      const xhr = open('POST', url);
      xhr.send(post('reusedXhr').body);
      await loaded(xhr);
      xhr.open('GET', '/');
      xhr.send();
      await loaded(xhr);
      return xhr.responseText;
    },
    async binaryXhr() {
      const xhr = Object.assign(open('POST', url), { responseType: 'arraybuffer' });
      xhr.send(post('binaryXhr').body);
      await loaded(xhr);
      return [xhr.response.byteLength, xhr.responseURL];
    },
  };
  const outcomes = {};
  for (const [name, send] of Object.entries(ways)) {
    outcomes[name] = await Promise.resolve(send()).catch((error) => error.name);
  }
  return outcomes;
}

const SENT = ['binaryXhr', 'request', 'reusedXhr', 'syncXhr'];
const outcomesFor = (url) => ({
  largeBeacon: false,
  largeKeepalive: 'TypeError',
  aborted: 'AbortError',
  badHeader: 'TypeError',
  getWithBody: 'TypeError',
  request: url,
  syncXhr: 200,
  reusedXhr: 'The app',
  binaryXhr: [0, url],
});

test('with no capture, the browser refuses some calls', async ({ page, site }) => {
  const url = `${site.vendor.url}/collect`;
  await page.goto(site.url);
  expect(await page.evaluate(sendInEveryWay, url)).toEqual(outcomesFor(url));
  expect(namesIn(site.vendor)).toEqual(SENT);
  site.vendor.requests.length = 0;
});

test('under capture, each call ends in the same way', async ({ page, site, analytics }) => {
  const url = `${site.vendor.url}/collect`;
  await page.goto(site.url);
  expect(await page.evaluate(sendInEveryWay, url)).toEqual(outcomesFor(url));
  expect(namesIn(analytics)).toEqual(SENT);
});

test('what is sent at unload is captured after setContent', async ({ page, site, analytics }) => {
  await page.goto(site.url);
  await page.setContent(`<script>
    addEventListener('pagehide', () => {
      navigator.sendBeacon('${site.vendor.url}/collect', '{"name":"beacon"}');
      window.dataLayer = [{ event: 'entry' }];
    });
  </script>`);
  await page.goto(site.url);
  await analytics.waitFor(2);
  expect(namesIn(analytics)).toEqual(['beacon', 'entry']);
});

test("large pushes leave room for the app's last beacon", async ({ page, site, analytics }) => {
  await page.goto(site.url);
  await page.evaluate((url) => {
    addEventListener('pagehide', () => {
      navigator.sendBeacon(url, '{"name":"last"}' + ' '.repeat(9000));
    });
    // While the binding gives no answer, the page keeps each entry to send it again.
    const name = Object.keys(window).find((key) => key.startsWith('__synode_'));
    const binding = window[name];
    window[name] = (...args) => new Promise(() => void binding(...args));
    window.dataLayer = [];
    for (let i = 0; i < 5; i++) window.dataLayer.push({ event: 'large', text: 'x'.repeat(15_000) });
  }, `${site.vendor.url}/collect`);
  await page.goto(site.url);
  await expect(analytics).toContainEvent('last');
  await expect(analytics).toContainEvent('large', {}, { times: 5 });
});
