import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { event, events, parsed, writeAll } from '../../../test/adapters/events.js';
import { tempFolder } from '../../../test/adapters/temp-folder.ts';
import { FileAdapter } from '../src/index.ts';
import { readCsv, readEvents, readText } from './read.ts';

async function writeCsv(list, options) {
  const path = options?.path ?? join(tempFolder(), 'events.csv');
  await writeAll(new FileAdapter({ path, format: 'csv', ...options }), list);
  return path;
}

test('follows RFC 4180, and quotes a lone carriage return', async () => {
  expect(readText(await writeCsv([event(0, { name: 'a\rb' })]))).toBe(
    'id,name,userId,sessionId,timestamp,payload\r\n' +
      'e0,"a\rb",u0,s0,2026-01-15T00:00:00.000Z,"{""n"":0}"\r\n',
  );
});

test('any text survives the trip through another parser', async () => {
  const unit = fc.constantFrom('"', ',', '\r', '\n', '\r\n', '🎉', 'é', '\\', ' ', '=', "'", 'a');
  const path = join(tempFolder(), 'events.csv');
  await fc.assert(
    fc.asyncProperty(fc.array(fc.string({ unit }), { minLength: 1 }), async (texts) => {
      const list = texts.map((text, n) => event(n, { name: text, payload: { text, [text]: n } }));
      await writeCsv(list, { path, columns: ['text'], escapeFormulas: false });
      expect(readEvents(path, 'csv')).toEqual(
        parsed(list).map((item) => ({ ...item, text: item.payload.text })),
      );
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('keeps payload keys that are first seen in late rows', async () => {
  const list = [...events(2000), event(2000, { payload: { coupon: 'LATE', tags: ['a'] } })];
  const rows = readEvents(await writeCsv(list, { columns: ['coupon'] }), 'csv');
  expect(rows[0].coupon).toBe('');
  expect(rows[2000]).toMatchObject({ coupon: 'LATE', payload: { coupon: 'LATE', tags: ['a'] } });
});

test('columns adds payload paths after the fixed columns', async () => {
  const payload = {
    name: 'Ada',
    total: -4.5,
    paid: false,
    none: null,
    at: new Date(0),
    items: [{ sku: 'a' }, { sku: 'b' }],
    'utm.source': 'mail',
    ['__proto__']: 'own',
  };
  const cells = {
    'payload.total': '-4.5',
    paid: 'false',
    none: '',
    at: '1970-01-01T00:00:00.000Z',
    'items[0]': '{"sku":"a"}',
    'items[0].sku': 'a',
    'items.1.sku': 'b',
    'items.length': '2',
    'utm.source': 'mail',
    'missing.deeper': '',
    toString: '',
    'payload.__proto__': 'own',
  };
  const columns = ['name', ...Object.keys(cells)];
  const [row] = readCsv(await writeCsv([event(0, { payload })], { columns }));
  expect(Object.entries(row).slice(6)).toEqual(Object.entries({ 'payload.name': 'Ada', ...cells }));
  expect(row.name).toBe('page_view');
});

test.each(['=1+1', '+1', '-1', '@SUM(A1)', '\t=1', '\r=1'])(
  'the formula %j stays text, unless escapeFormulas is false',
  async (text) => {
    const list = [event(0, { name: text, payload: { text } })];
    const read = async (options) =>
      readCsv(await writeCsv(list, { columns: ['text'], ...options }));
    const payload = JSON.stringify({ text });
    expect(await read()).toMatchObject([{ name: `'${text}`, text: `'${text}`, payload }]);
    expect(await read({ escapeFormulas: false })).toMatchObject([{ name: text, text, payload }]);
  },
);

test('append refuses a file with other columns', async () => {
  const path = await writeCsv(events(1), { columns: ['n'] });
  const before = readText(path);
  await expect(writeCsv(events(1), { path, append: true })).rejects.toThrow(
    /its header is "id,.*,payload,n", but the new rows have "id,.*,payload"/,
  );
  expect(readText(path)).toBe(before);
});

test('append accepts a file that a spreadsheet saved', async () => {
  const path = await writeCsv(events(1));
  writeFileSync(path, `\ufeff${readText(path)}`);
  await writeCsv([event(1)], { path, append: true });
  expect(readEvents(path, 'csv')).toEqual(parsed(events(2)));
});
