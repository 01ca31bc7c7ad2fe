// An app that loads an SDK, and a mock of that SDK's vendor. Both are on loopback.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import * as vendors from '@synode/trackers';
import { isNetworkTracker, withCors } from '@synode/trackers/internal';
import { build } from 'esbuild';

const own = vendors.defineTracker({
  vendor: 'own',
  matches: '127.0.0.1/collect',
  decode: (request) => request.json(),
});

/** The trackers for one of the SDKs in `sdks/`, whose flush delays are shortened there. */
export function trackersFor(sdk) {
  if (sdk === 'own') return [own, vendors.dataLayer()];
  return [vendors[sdk]({ hosts: ['127.0.0.1'], flushDelay: 250 })];
}

async function bundle(sdk) {
  const entryPoints = [join(import.meta.dirname, 'sdks', `${sdk}.js`)];
  const built = await build({ entryPoints, bundle: true, write: false, logLevel: 'error' });
  return built.outputFiles[0].text;
}

/**
 * Runs in the page. `fire(name)` tracks an event, and leaves its name in localStorage once the SDK
 * has passed it to the browser. That record owes nothing to the capture that is under test.
 */
function witness({ vendor, mode }) {
  let fired;
  const note = (url) => {
    if (fired && String(url).startsWith(vendor) && !/flags|config/.test(url))
      localStorage[fired] = 1;
  };
  const watch = (owner, name, urlOf) => {
    const original = owner[name];
    owner[name] = function (...args) {
      const result = original.apply(this, args);
      // Afterwards, since a closing page's process may be ended at any point.
      note(urlOf(...args));
      return result;
    };
  };
  watch(navigator, 'sendBeacon', (url) => url);
  watch(window, 'fetch', (input) => input.url ?? input);
  // Once the SDK is ready, only its events go by XMLHttpRequest.
  watch(XMLHttpRequest.prototype, 'send', () => vendor);
  window.fire = (name) => {
    fired = name;
    window.sdk.track(name, {});
    if (mode === 'dataLayer') note(vendor);
  };
}

/** The app's `pagehide` listener comes before the SDK's, so that a flush at unload includes it. */
const appPage = (settings) => `<!doctype html>
<meta charset="utf-8" />
<title>Pricing – Café</title>
<script>(${witness})(${JSON.stringify(settings)})</script>
<script src="/sdks/${settings.sdk}"></script>
<script>
  addEventListener('pagehide', () => window.onLeave?.());
  window.ready = startSdk(${JSON.stringify(settings)}).then((sdk) => void (window.sdk = sdk));
</script>`;

async function listen(handle) {
  const server = createServer(handle);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { port: server.address().port, close: () => server.close().closeAllConnections() };
}

/** It works as the vendor would, so that a leak would go through, and be seen in `requests`. */
async function startVendor() {
  const sdks = ['own', 'segment', 'rudderstack', 'posthog', 'amplitude', 'mixpanel', 'snowplow'];
  const trackers = sdks.flatMap(trackersFor).filter(isNetworkTracker);
  const vendor = { requests: [], events: [] };
  const { port, close } = await listen(async (incoming, outgoing) => {
    const { method, headers } = incoming;
    const url = vendor.url + incoming.url;
    const sent = { method, url, headers };
    vendor.requests.push(sent);
    sent.body = await buffer(incoming).catch(() => Buffer.alloc(0));
    const tracker = trackers.find((one) => one.matches(url));
    if (!tracker) return outgoing.writeHead(404).end();
    const request = new Request(url, { ...sent, body: sent.body.length > 0 ? sent.body : null });
    // A closing page may cut its request short.
    vendor.events.push(...(await tracker.decode(request).catch(() => [])));
    const reply = method === 'OPTIONS' ? new Response() : await tracker.reply(request);
    const response = withCors(request, reply);
    outgoing.writeHead(response.status, [...response.headers]).end(await response.text());
  });
  return Object.assign(vendor, { url: `http://127.0.0.1:${port}`, close });
}

export async function startSite() {
  const vendor = await startVendor();
  const bundles = new Map();
  const app = await listen(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://localhost');
    const query = Object.fromEntries(searchParams);
    const sdk = /^\/sdks\/(\w+)$/.exec(pathname)?.[1];
    if (sdk) {
      if (!bundles.has(sdk)) bundles.set(sdk, bundle(sdk));
      response.setHeader('cache-control', 'max-age=600');
      response.setHeader('content-type', 'text/javascript; charset=utf-8');
      return response.end(await bundles.get(sdk));
    }
    response.setHeader('content-type', 'text/html; charset=utf-8');
    if (query.csp) response.setHeader('content-security-policy', query.csp);
    response.end(query.sdk ? appPage({ key: 'key', ...query, vendor: vendor.url }) : 'The app');
  });

  const url = `http://localhost:${app.port}`;
  const urlOf = (settings) => `${url}/pricing?${new URLSearchParams(settings)}`;
  return {
    url,
    urlOf,
    vendor,
    /** Loads the app and waits until its SDK is ready as `window.sdk`. */
    async open(page, settings) {
      await page.goto(urlOf(settings));
      await page.evaluate(() => window.ready);
    },
    close() {
      app.close();
      vendor.close();
    },
  };
}
