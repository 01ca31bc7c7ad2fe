import { once } from 'node:events';
import { createServer } from 'node:http';
import { createEventFeed, createMockApi } from '@synode/msw';
import { expect, test as base } from '@synode/playwright';
import { http, HttpResponse, passthrough, ws } from 'msw';
import { checkout, products } from '../support.cjs';

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from the pattern.
  async baseURL({}, use) {
    const server = createServer((_, response) => response.end('network'));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    await use(`http://127.0.0.1:${server.address().port}`);
    server.close().closeAllConnections();
  },
});

const textOf = (page, url) => page.evaluate((url) => fetch(url).then((r) => r.text()), url);

test('serves a seeded API, also across origins', async ({ page, baseURL, synode, mockRoutes }) => {
  const rows = synode.dataset(products);
  const baseUrl = `${baseURL.replace('127.0.0.1', 'localhost')}/api`;
  const api = createMockApi({ baseUrl, resources: { products: rows } });
  await mockRoutes(api.handlers);
  await page.goto('/');

  const seen = await page.evaluate(async (baseUrl) => {
    const json = { 'content-type': 'application/json' };
    await fetch(`${baseUrl}/products/sku-0`, {
      method: 'PATCH',
      headers: json,
      body: '{"a":"🛒"}',
    });
    const { status } = await fetch(`${baseUrl}/products/sku-1`, { method: 'DELETE' });
    const list = await fetch(`${baseUrl}/products?limit=2`);
    return { status, total: list.headers.get('x-total-count'), rows: await list.json() };
  }, baseUrl);
  expect(seen).toEqual({ status: 204, total: '19', rows: [{ ...rows[0], a: '🛒' }, rows[2]] });
});

test('answers as msw does', async ({ page, context, mockRoutes }) => {
  await context.route('/own', (route) => route.fulfill({ body: 'own route' }));
  await mockRoutes([http.get('/who', () => HttpResponse.text('earlier'))]);
  await mockRoutes([
    http.get('/who', () => HttpResponse.text('later'), { once: true }),
    http.get('/real', () => passthrough()),
    http.get('/real', () => HttpResponse.text('mocked')),
    http.get('/down', () => HttpResponse.error()),
    http.post('/echo', async ({ request }) => new Response(await request.arrayBuffer())),
  ]);
  await page.goto('/');

  const answers = [];
  for (const path of ['/who', '/who', '/real', '/own', '/other']) {
    answers.push(await textOf(page, path));
  }
  expect(answers).toEqual(['later', 'earlier', 'network', 'own route', 'network']);
  await expect(textOf(page, '/down')).rejects.toThrow('Failed to fetch');

  const echoed = await page.evaluate(async () => {
    const response = await fetch('/echo', { method: 'POST', body: new Uint8Array([0, 200, 255]) });
    return [...new Uint8Array(await response.arrayBuffer())];
  });
  expect(echoed).toEqual([0, 200, 255]);

  const [popup] = await Promise.all([
    page.waitForEvent('popup'),
    page.evaluate('void open("/who")'),
  ]);
  await expect(popup.getByText('earlier')).toBeVisible();
});

test('carries cookies both ways', async ({ page, mockRoutes }) => {
  const headers = ['a=1', 'b=2'].map((cookie) => ['set-cookie', cookie]);
  await mockRoutes([
    http.get('/login', () => new HttpResponse(null, { headers })),
    http.get('/me', ({ cookies }) => HttpResponse.text(cookies.a + cookies.b)),
  ]);
  await page.goto('/');
  await page.evaluate(() => (document.cookie = 'cart=🛒'));
  await textOf(page, '/login');
  expect(await textOf(page, '/me')).toBe('12');
});

test('delivers a feed that ends', async ({ page, synode, mockRoutes }) => {
  const events = () => synode.stream(checkout, { users: Infinity, maxEvents: 5 });
  await mockRoutes([createEventFeed('/feed', events, { format: 'ndjson' })]);
  await page.goto('/');
  expect((await textOf(page, '/feed')).trim().split('\n')).toHaveLength(5);
});

test('refuses what is not a list of request handlers', async ({ baseURL, mockRoutes }) => {
  const api = createMockApi({ baseUrl: '/api', resources: { products: [] } });
  for (const wrong of [
    api,
    [api.handlers],
    [ws.link(baseURL).addEventListener('connection', () => {})],
  ]) {
    await expect(mockRoutes(wrong)).rejects.toThrow('mockRoutes: handlers must be an array');
  }
});

test.describe('fails on', () => {
  test('a handler that throws', async ({ page, mockRoutes }) => {
    await mockRoutes([http.get('/', () => Promise.reject(new Error('No such table')))]);
    await page.goto('/?token=secret');
  });

  test('a body that grows without end', async ({ page, mockRoutes }) => {
    const body = new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array(2 ** 20)) });
    await mockRoutes([http.get('/', () => new Response(body))]);
    await page.goto('/');
  });

  test('a body that stalls', async ({ page, mockRoutes }) => {
    const body = new ReadableStream();
    await mockRoutes([http.get('/feed', () => new Response(body))]);
    await page.goto('/');
    await page.evaluate(() => void fetch('/feed'));
    await expect.poll(() => body.locked).toBe(true);
    throw new Error('The page shows no events');
  });
});
