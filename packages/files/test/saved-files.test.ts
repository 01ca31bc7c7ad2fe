// A file as people save it gives the same events as a clean one.
import { gzipSync } from 'node:zlib';
import { readEvents } from '@synode/files';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { zip } from './support/archives.ts';
import { csv, inChunks, jsonLines, read, refusal, watchWarnings } from './support/files.ts';

const warnings = watchWarnings();

const HEADER = ['event_id', 'event', 'user_id', 'timestamp', 'price', 'note'];
const ROWS = [
  ['e1', 'view', '007', '2026-03-25T09:00:00Z', '1234.5', 'Größe; 5 €'],
  ['e2', 'buy', 'NA', '2026-03-25T09:01:00Z', '9.99', 'says "hi", twice'],
  ['e3', 'view', '31733645.3711323316', '2026-03-25T09:02:00Z', '3', 'café'],
];
const EVENTS = ROWS.map(([id, name, userId, time, price, note]) => ({
  ...{ id, name, userId, sessionId: '', timestamp: new Date(time) },
  payload: { price: Number(price), note },
}));

const clean = csv([HEADER, ...ROWS]);
const withHeader = (header) => csv([[...header, 'price', 'note'], ...ROWS]);
const withPrices = (prices, delimiter) =>
  csv([HEADER, ...ROWS.map((row, index) => row.with(4, prices[index]))], delimiter);
const records = ROWS.map((row) =>
  Object.fromEntries(row.map((cell, index) => [HEADER[index], index === 4 ? +cell : cell])),
);

const TEXTS = {
  'a clean CSV': clean,
  tabs: csv([HEADER, ...ROWS], '\t'),
  bars: csv([HEADER, ...ROWS], '|'),
  'semicolons and decimal commas': withPrices(['1234,5', '9,99', '3'], ';'),
  'thousands with points': withPrices(['1.234,50', '9,99', '3,00'], ';'),
  'thousands with commas': withPrices(['1,234.50', '9.99', '3.00']),
  'thousands with spaces': withPrices(['1\u202f234,5', '9,99', '3'], '\t'),
  CRLF: csv([HEADER, ...ROWS], ',', '\r\n'),
  CR: csv([HEADER, ...ROWS], ',', '\r'),
  'mixed line ends': clean.replace('\n', '\r\n').replace(/\n(?=e2)/, '\r'),
  'no last line end': clean.trimEnd(),
  'a sep= line': `sep=;\r\n${csv([HEADER, ...ROWS], ';', '\r\n')}`,
  'a title': `Events, March\n\nExported by the data team\n${clean}`,
  'a padded title': `Events,,,,,\n,,,,,\n${clean}`,
  'empty rows': `\n${clean.replace(/\n(?=e2)/, '\n\n,,,,,\n  \n')}\n\n`,
  'empty columns': clean.replaceAll('\n', ',,\n'),
  'a repeated header': `${csv([HEADER, ROWS[0]])}\ufeff${csv([HEADER, ...ROWS.slice(1)])}`,
  'every cell quoted': [HEADER, ...ROWS]
    .map((row) => row.map((it) => `"${it.replaceAll('"', '""')}"`))
    .join('\n'),
  'a space after each comma': clean.replace(/,(?! )/g, ', '),
  'headings with spaces': withHeader([' Event ID', 'Event  Name ', 'User ID', 'Time Stamp']),
  'headings in camel case': withHeader(['eventId', 'eventName', 'UserID', 'eventTime']),
  'headings in capitals': csv([HEADER.map((it) => it.toUpperCase()), ...ROWS]),
  'accents apart from their letters': clean.normalize('NFD'),
  'JSON Lines': jsonLines(records),
  'JSON Lines with CRLF and empty lines': jsonLines(records).replaceAll('\n', '\r\n\r\n'),
  'JSON Lines with CR': jsonLines(records).replaceAll('\n', '\r'),
  'JSON Lines with commas': jsonLines(records).replaceAll('\n', ',\n'),
  'a JSON array': JSON.stringify(records),
  'an indented JSON array': JSON.stringify(records, null, 2),
  'indented objects, as jq prints them': records
    .map((it) => JSON.stringify(it, null, 2))
    .join('\n'),
  'an array on each line': jsonLines([records.slice(0, 2), records.slice(2)]),
  "an API's page": JSON.stringify({ next: null, data: records }, null, 2),
};

describe.each(Object.entries(TEXTS))('%s', (_, text) => {
  test('in UTF-8, with or without a byte order mark', async () => {
    expect(await read(text)).toStrictEqual(EVENTS);
    expect(await read(`\ufeff${text}`)).toStrictEqual(EVENTS);
  });

  test('in UTF-16, with or without one', async () => {
    for (const encoding of ['utf-16le', 'utf-16be']) {
      for (const addBOM of [true, false]) {
        expect(await read(iconv.encode(text, encoding, { addBOM }))).toStrictEqual(EVENTS);
      }
    }
  });

  test('packed, or byte by byte', async () => {
    for (const content of [text, gzipSync(text), zip({ export: text })]) {
      expect(await readEvents(inChunks(content, 1))).toStrictEqual(EVENTS);
    }
  });
});

describe('other encodings', () => {
  const names = (text) => csv([['event', 'ts'], ...text.split(' ').map((it) => [it, 1774429200])]);

  test.each([clean, jsonLines(records)])('Windows-1252 is read, with a warning', async (text) => {
    expect(await read(iconv.encode(text, 'windows-1252'))).toStrictEqual(EVENTS);
    expect(warnings()).toEqual([expect.stringMatching(/as Windows-1252.*Größe.*pass encoding/)]);
    expect(await read(iconv.encode(text, 'windows-1252'), { encoding: 'cp1252' })).toEqual(EVENTS);
  });

  test('its first accent may come after many chunks of ASCII', async () => {
    const events = await read(iconv.encode(names(`${'view '.repeat(30_000)}café`), 'cp1252'));
    expect(events.at(-1).name).toBe('café');
    expect(warnings()).toEqual([expect.stringContaining('line 30,002')]);
  });

  test.each([
    ['windows-1251', 'просмотр покупка'],
    ['shift_jis', 'カート ください'],
    ['gbk', '浏览商品 加入购物车'],
  ])('%s is refused until it is named', async (encoding, text) => {
    const bytes = iconv.encode(names(text), encoding);
    expect(await refusal(read(bytes))).toMatch(/line 2: .* pass encoding/);
    expect((await read(bytes, { encoding })).map(({ name }) => name)).toEqual(text.split(' '));
  });

  test('a mix of two is refused', async () => {
    const bytes = Buffer.concat([
      Buffer.from(names('café')),
      Buffer.from('thé,1774429200\n', 'latin1'),
    ]);
    expect(await refusal(read(bytes))).toMatch(/line 3: .*encoding is mixed/);
  });

  test('a byte order mark wins over the option, and an unknown name is refused', async () => {
    expect(await read(`\ufeff${clean}`, { encoding: 'windows-1252' })).toEqual(EVENTS);
    expect(await refusal(read(clean, { encoding: 'ansi' }))).toContain('"ansi" is unknown');
  });
});
