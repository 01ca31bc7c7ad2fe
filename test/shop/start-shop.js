import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { buildDataset } from '@synode/core';
import { shop } from '@synode/fixtures';

const file = (path, type) => ({ type, body: readFileSync(new URL(path, import.meta.url)) });
const json = (value) => ({ type: 'application/json', body: JSON.stringify(value) });

/**
 * Serves the shop on a free loopback port, with a catalogue of its own behind `/api/products`.
 * The same server stands in for the analytics vendor: `tracked` counts the requests that reach it.
 */
export async function startShop() {
  const sdk = '../node_modules/@snowplow/browser-tracker/dist/index.umd.min.js';
  const page = file('public/index.html', 'text/html');
  const pages = {
    '/app.js': file('public/app.js', 'text/javascript'),
    '/consent.js': file('public/consent.js', 'text/javascript'),
    '/views.js': file('public/views.js', 'text/javascript'),
    '/track.js': file('public/track.js', 'text/javascript'),
    '/style.css': file('public/style.css', 'text/css'),
    '/snowplow.js': file(sdk, 'text/javascript'),
    '/api/products': json(buildDataset(shop.datasets.products, { seed: 'shop' }).rows),
  };
  let tracked = 0;

  function answer({ method, url }) {
    const [path] = url.split('?');
    if (path === '/com.snowplowanalytics.snowplow/tp2') {
      tracked++;
      return json({});
    }
    if (method === 'POST' && path === '/api/orders') return json({ id: randomUUID() });
    return pages[path] ?? page;
  }

  const server = createServer((request, response) => {
    const { type, body } = answer(request.resume());
    response.writeHead(200, { 'content-type': `${type}; charset=utf-8` }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    url: `http://127.0.0.1:${server.address().port}`,
    get tracked() {
      return tracked;
    },
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
