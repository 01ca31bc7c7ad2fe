import { gzipSync } from 'node:zlib';
import { collect, defineJourney } from '@synode/core';
import { readDataset } from '@synode/files';
import { describe, expect, test } from 'vitest';
import { workbook } from './support/archives.ts';
import { fileOf, fixture, jsonLines, refusal, watchWarnings } from './support/files.ts';

const warnings = watchWarnings();

const ROWS = [
  { SKU: '0042', Name: 'Kettle', Price: 29.5, 'In stock': true },
  { SKU: '43', Name: 'Café cup', Price: 1200 },
];
const CSV = 'SKU,Name,Price,In stock\n0042,Kettle,29.5,true\n43,Café cup,1200,\n';

test.each([
  ['CSV', CSV],
  ['gzip', gzipSync(CSV)],
  [
    'a German CSV with a title',
    'Sortiment;;;\r\n\r\nSKU;Name;Price;In stock\r\n0042;Kettle;29,5;TRUE\r\n43;Café cup;1.200;\r\n',
  ],
  [
    'a workbook',
    workbook({
      Notes: [['Spring']],
      List: [['Catalogue'], Object.keys(ROWS[0]), ...ROWS.map(Object.values)],
    }),
  ],
  ['JSON Lines', jsonLines(ROWS)],
  ['a JSON array', ROWS],
  ['a JSON object with one list', { total: 2, list: ROWS }],
  ['a JSON object with a list of its name', { users: [{ id: 1 }], products: ROWS }],
])('%s', async (_, content) => {
  expect(await readDataset(fileOf(content, 'products.v2.data'))).toStrictEqual({
    id: 'products',
    rows: ROWS,
  });
});

test('Parquet', async () => {
  const { rows } = await readDataset(fixture('snappy.parquet'));
  expect(rows[1]).toMatchObject({ user_id: 'NA', price: 9.99, time: '2026-03-25T09:30:15.999' });
});

test('one column, and a row with a list in it', async () => {
  expect((await readDataset(fileOf('town\nBonn\nLyon\n'))).rows).toEqual([
    { town: 'Bonn' },
    { town: 'Lyon' },
  ]);
  expect((await readDataset(fileOf([{ id: 1, list: ROWS }]))).rows).toEqual([
    { id: 1, list: ROWS },
  ]);
});

test('id names the dataset, and picks one of several lists', async () => {
  const path = fileOf({ users: [{ id: 1 }], products: ROWS }, 'db.json');
  expect(await refusal(readDataset(path))).toContain(
    '["users", "products"]. Pass one of them as id.',
  );
  expect(await readDataset(path, { id: 'users' })).toEqual({ id: 'users', rows: [{ id: 1 }] });
});

test('an empty file and a bad row are refused', async () => {
  expect(await refusal(readDataset(fileOf('')))).toContain('is empty');
  const path = fileOf(`${CSV}44,Tea, green,3,true\n`);
  expect(await refusal(readDataset(path))).toMatch(/^readDataset: export, line 4: .*5 cells/);
  expect((await readDataset(path, { badRows: 'skip' })).rows).toEqual(ROWS);
  expect(warnings()).toEqual([expect.stringContaining('readDataset skipped 1 bad row')]);
});

describe('the header', () => {
  const rowsIn = async (text) => (await readDataset(fileOf(text))).rows;

  test('stays one with notes beside a row, or with an empty row among the data', async () => {
    expect((await rowsIn('sku,name,,\nA1,Kettle,check,today\nA2,Pot,,\nA3,Pan,,\n'))[1]).toEqual({
      sku: 'A2',
      name: 'Pot',
    });
    expect(await rowsIn('town,land\nBonn,DE\n\nLyon,FR\nGraz,AT\n')).toHaveLength(3);
    expect(await rowsIn('town,size\n\nBonn,big\n\nLyon,5\n')).toHaveLength(2);
    expect(await rowsIn('town,2025,2026\nBonn,1,2\n')).toEqual([
      { town: 'Bonn', 2025: 1, 2026: 2 },
    ]);
  });

  test.each(['sku,price\nA1,5\n', 'sku,price,note\nA1,5,\n'])(
    'is found below notes, with a warning',
    async (text) => {
      expect(await rowsIn(`Supplier,Acme\nCurrency,EUR\n,\n${text}`)).toEqual([
        { sku: 'A1', price: 5 },
      ]);
      expect(warnings()).toEqual([expect.stringContaining('["Supplier", "Acme"] is above it')]);
    },
  );

  test('gets a warning if it looks like data', async () => {
    await rowsIn('A1,Kettle,29.5\nA2,Pot,10\n');
    expect(warnings()).toEqual([expect.stringContaining('It has the number "29.5"')]);
  });
});

test.each([
  ['- sku: a\n  price: 1\n', 'It is YAML'],
  ['{"sku":{"0":"a"},"price":{"0":1}}', "orient='records'"],
  ['{"columns":["sku"],"data":[["a"]]}', "orient='records'"],
])('%j is refused', async (text, advice) => {
  expect(await refusal(readDataset(fileOf(text)))).toContain(advice);
});

test('a row of totals is kept, with a warning', async () => {
  expect((await readDataset(fileOf(`${CSV},Total,1229.5,\n`))).rows).toHaveLength(3);
  expect(warnings()).toEqual([expect.stringContaining('may hold totals')]);
});

test('a run draws from it', async () => {
  const products = await readDataset(fileOf(CSV, 'products.csv'));
  const payload = ({ random, dataset }) => random.pick(dataset('products'));
  const browse = defineJourney({ id: 'browse', steps: [{ event: 'view', payload }] });
  const events = collect(browse, { users: 20, seed: 1, preloadedDatasets: [products] });
  expect(new Set(events.map((event) => event.payload.SKU))).toEqual(new Set(['0042', '43']));
});
