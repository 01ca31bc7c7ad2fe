// @synode/files loads each library when a file needs it, so each kind of file is read here.
const { mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { gzipSync } = require('node:zlib');
const { rejection } = require('./support.cjs');

module.exports = function fileCases({ afterAll, expect, test }, api) {
  const folder = mkdtempSync(join(tmpdir(), 'synode-environments-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  function fileOf(name, content) {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  }
  const saved = (name) => join(__dirname, 'fixtures', name);
  const timestamp = new Date('2026-03-25T09:30:15.999Z');
  const csv = 'event;user_id;time;price\n"buy";NA;25.03.2026 09:30:15,999;9,99\n';
  const json = JSON.stringify({ event: 'buy', user_id: 'NA', timestamp, price: 9.99 });

  const sources = {
    'UTF-16 CSV': () => fileOf('csv', Buffer.from(csv, 'utf16le')),
    'gzipped JSON, by its URL': () => new URL(pathToFileURL(fileOf('json', gzipSync(json))).href),
    'a workbook': () => saved('exceljs.xlsx'),
    'Parquet with Snappy': () => saved('snappy.parquet'),
    'Parquet with Zstandard': () => saved('zstd.parquet'),
  };
  for (const [name, source] of Object.entries(sources)) {
    test(name, async () => {
      const events = await api.readEvents(source());
      expect(events).toContainEvent('buy', { price: 9.99 }, { userId: 'NA' });
      expect(events.at(-1).timestamp).toEqual(timestamp);
      const streamed = [];
      for await (const event of api.streamEvents(source())) streamed.push(event);
      expect(streamed).toEqual(events);
      expect((await api.readDataset(source())).rows.at(-1).price).toBe(9.99);
    });
  }

  test('a plan in YAML checks events and draws payloads', async () => {
    const yaml = 'required: [price]\nproperties:\n  price: { type: number, maximum: 5 }\n';
    const plan = await api.readPlan(fileOf('buy.yaml', yaml));
    const events = await api.readEvents(fileOf('events', json));
    expect(() => expect(events).toPassSchema(plan)).toThrow('expected number to be <=5');
    expect(events).toPassSchema(api.jsonSchema({ required: ['price'] }));
    const steps = [{ event: 'buy', payload: api.fromSchema(plan.buy) }];
    expect(api.collect(api.defineJourney({ id: 'buy', steps }), { seed: 1 })).toPassSchema(plan);
  });

  test('a missing file is named', async () => {
    const error = await rejection(api.readEvents(join(folder, 'missing')));
    expect(error).toBeInstanceOf(api.SynodeError);
    expect(error.message).toContain('There is no such file');
  });
};
