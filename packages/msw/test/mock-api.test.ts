import { SynodeError } from '@synode/core';
import { createMockApi } from '@synode/msw';
import fc from 'fast-check';
import { afterEach, describe, expect, test } from 'vitest';
import { useServer } from './support.ts';

const baseUrl = 'http://localhost/api';
const seeded = () => [
  { id: 'a', price: 30, sale: true, tags: ['new', 'red'], maker: { land: 'SE' } },
  { id: 'b', price: 9.5, sale: false, tags: ['red'], maker: { land: 'DE' }, rank: 2 },
  { id: 'c/1 é', price: 100, sale: false, tags: [], maker: { land: 'SE' }, rank: 1 },
];
const products = seeded();
const orders = [
  { id: 1, at: new Date('2026-01-02T00:00:00Z'), items: [{ sku: 'a' }, { sku: 'b' }] },
  { id: 7, at: new Date('2026-01-01T00:00:00Z'), items: [{ sku: 'b' }] },
];
const api = createMockApi({ baseUrl, resources: { products, orders, notes: [] } });
const server = useServer(...api.handlers);
afterEach(api.reset);

async function call(method, path, body?) {
  const text = typeof body === 'string' ? body : JSON.stringify(body);
  const response = await fetch(`${baseUrl}/${path}`, { method, body: text });
  const { status, headers } = response;
  return { status, headers, body: status === 204 ? null : await response.json() };
}
const ids = async (path) => (await call('GET', path)).body.map(({ id }) => id);

test.each(['products', 'products/none'])('a client can cancel the body of %s', async (path) => {
  const { body } = await fetch(`${baseUrl}/${path}`);
  await expect(body.cancel()).resolves.toBeUndefined();
});

describe('lists', () => {
  test('are a JSON array with the count before paging', async () => {
    const { body, headers } = await call('GET', 'products?limit=1&offset=1');
    expect(body).toEqual([products[1]]);
    expect(headers.get('X-Total-Count')).toBe('3');
    expect(headers.get('Access-Control-Expose-Headers')).toContain('X-Total-Count');
  });

  test.each([
    ['products/', ['a', 'b', 'c/1 é']],
    ['products?sale=true', ['a']],
    ['products?price=9.50', ['b']],
    ['products?price=', []],
    ['products?maker.land=SE&sale=false', ['c/1 é']],
    ['products?id=a&id=b', ['a', 'b']],
    ['products?tags=red', ['a', 'b']],
    ['products?tags.0=red', ['b']],
    ['products?constructor.name=Object', []],
    ['orders?items.sku=a', [1]],
    ['orders?at=2026-01-01T00:00:00.000Z', [7]],
    ['products?sort=price', ['b', 'a', 'c/1 é']],
    ['products?sort=+price', ['b', 'a', 'c/1 é']],
    ['products?sort=-price', ['c/1 é', 'a', 'b']],
    ['products?sort=-maker.land,-price', ['c/1 é', 'a', 'b']],
    ['products?sort=rank', ['c/1 é', 'b', 'a']],
    ['products?sort=-rank', ['b', 'c/1 é', 'a']],
    ['orders?sort=at', [7, 1]],
    ['notes?sort=anything', []],
    ['products?limit=0', []],
    ['products?offset=9', []],
  ])('%s', async (path, expected) => {
    expect(await ids(path)).toEqual(expected);
  });

  test('pages of any size add up to the whole list', async () => {
    const prices = fc.array(fc.integer({ min: 0, max: 3 }), { minLength: 1, maxLength: 12 });
    const property = fc.asyncProperty(prices, fc.integer({ min: 2, max: 5 }), async (all, size) => {
      const rows = all.map((price, id) => ({ id, price }));
      server.use(...createMockApi({ baseUrl, resources: { rows } }).handlers);
      const paged = [];
      for (let offset = 0; offset < rows.length; offset += size) {
        paged.push(...(await ids(`rows?sort=-price&limit=${size}&offset=${offset}`)));
      }
      expect(paged).toEqual(rows.toSorted((a, b) => b.price - a.price).map(({ id }) => id));
    });
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });
});

describe('rows', () => {
  test('are found by a numeric or an encoded id', async () => {
    expect((await call('GET', 'orders/7')).body.id).toBe(7);
    expect((await call('GET', `products/${encodeURIComponent('c/1 é')}`)).body.price).toBe(100);
  });

  test('POST gives an id of the seeded kind, never a deleted one, and the same after reset', async () => {
    await call('DELETE', 'orders/7');
    const order = await call('POST', 'orders?source=test', { items: [] });
    expect(order).toMatchObject({ status: 201, body: { id: 8, items: [] } });
    expect(order.headers.get('Location')).toBe(`${baseUrl}/orders/8`);

    const { id } = (await call('POST', 'products', {})).body;
    expect(id).toMatch(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/);
    api.reset();
    expect((await call('POST', 'products', {})).body.id).toBe(id);
  });

  test('PUT replaces, PATCH merges, and both keep the id and the place', async () => {
    await call('PUT', 'orders/1', { id: '1', paid: true });
    await Promise.all([call('PATCH', 'orders/7', { a: 1 }), call('PATCH', 'orders/7', { b: 2 })]);
    expect(api.rows('orders')).toEqual([
      { id: 1, paid: true },
      { ...orders[1], a: 1, b: 2 },
    ]);
  });

  test('__proto__ is an ordinary id and an ordinary field', async () => {
    await call('POST', 'notes', '{"id":"__proto__","__proto__":{"x":1}}');
    await call('PATCH', 'notes/__proto__', '{"__proto__":{"x":2}}');
    expect(await ids('notes?__proto__.x=2')).toEqual(['__proto__']);
    expect(Object.keys(api.rows('notes')[0])).toEqual(['id', '__proto__']);
  });

  test.each([
    ['GET', 'products/z', undefined, 404, 'no row with the id "z"'],
    ['PUT', 'products/z', {}, 404, 'no row'],
    ['PATCH', 'products/z', {}, 404, 'no row'],
    ['DELETE', 'products/constructor', undefined, 404, 'no row'],
    ['POST', 'orders', { id: '7' }, 409, 'already has a row with the id "7"'],
    ['POST', 'products', { id: {} }, 400, 'An id must be'],
    ['POST', 'products', '{"id"', 400, 'not JSON'],
    ['POST', 'products', [], 400, 'must be a JSON object'],
    ['PUT', 'products/a', { id: 'b' }, 400, 'the id "b", but the URL has "a"'],
    ['PATCH', 'products/a', { id: null }, 400, 'the id null'],
    ['GET', 'products?limit=-1', undefined, 400, 'limit must be a whole number'],
    ['GET', 'products?offset=x', undefined, 400, 'offset must be a whole number'],
    ['GET', 'products?sort=-prcie', undefined, 400, 'Did you mean "price"?'],
  ])('%s %s with %j is a %i that changes nothing', async (method, path, body, status, error) => {
    const answer = await call(method, path, body);
    expect(answer).toMatchObject({ status, body: { error: expect.stringContaining(error) } });
    expect([api.rows('products'), api.rows('orders')]).toEqual([seeded(), orders]);
  });
});

describe('reset', () => {
  test('one test deletes and edits rows', async () => {
    expect((await call('DELETE', 'products/a')).status).toBe(204);
    await call('PATCH', 'products/b', { price: 1 });
    await call('POST', 'products', { id: 'd', price: 2 });
    expect(api.rows('products').map(({ price }) => price)).toEqual([1, 100, 2]);
    expect(products).toEqual(seeded());
  });

  test('the next sees the originals', async () => {
    expect((await call('GET', 'products')).body).toEqual(seeded());
  });

  test('neither the given rows nor the returned ones are shared', () => {
    const rows = seeded();
    const own = createMockApi({ baseUrl, resources: { rows } });
    rows[0].tags.push('given');
    own.rows('rows')[0].maker.land = 'returned';
    own.reset();
    expect(own.rows('rows')).toEqual(seeded());
  });
});

describe('options', () => {
  test('take a Dataset, nested names, rows with no id and a base URL pattern', async () => {
    const resources = { shop: [{ id: 1 }], 'shop/städer': { id: 'x', rows: [{ n: 1 }, { n: 1 }] } };
    server.use(...createMockApi({ baseUrl: '*/api/:id/', resources }).handlers);
    expect((await call('GET', 'v1/shop/städer')).body).toEqual([{ n: 1 }, { n: 1 }]);
    expect((await call('GET', 'v1/shop/1')).body).toEqual({ id: 1 });
  });

  test.each([
    [{ baseURL: baseUrl }, 'Did you mean "baseUrl"?'],
    [{ baseUrl: 'localhost/api' }, 'baseUrl must be a URL'],
    [{ resources: {} }, 'resources is empty'],
    [{ resources: { 'a*': [] } }, "a resource's name must be"],
    [{ resources: { a: { id: 'a', count: 2 } } }, 'synode.dataset(definition)'],
    [{ resources: { a: [{}, 5] } }, 'row 1 of "a" must be an object'],
    [{ resources: { a: [{ id: 1 }, { id: '1' }] } }, 'row 1 of "a" repeats the id "1"'],
    [{ resources: { a: [{ n: 1n }] } }, 'row 0 of "a" must be serialisable as JSON'],
  ])('refuse %o', (options, message) => {
    const create = () => createMockApi({ baseUrl, resources: { products }, ...options });
    expect(create).toThrow(SynodeError);
    expect(create).toThrow(message);
  });

  test('a misspelt resource is named', () => {
    expect(() => api.rows('product')).toThrow('Did you mean "products"?');
  });
});
