import { createReadStream, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { readEvents, streamEvents } from '@synode/files';
import { describe, expect, test } from 'vitest';
import { zip } from './support/archives.ts';
import {
  fileOf,
  fixture,
  folderOf,
  read,
  refusal,
  streamed,
  watchWarnings,
} from './support/files.ts';

watchWarnings();

const line = (name) => `{"event":"${name}","ts":1774429200}\n`;
const rows = (name) => `event,ts\n${name},1774429200\n`;
const namesIn = async (source) => (await readEvents(source)).map(({ name }) => name).join(' ');

test('a path, a URL, a list, a Node stream and a web stream', async () => {
  const [a, b] = [fileOf(line('a')), fileOf(rows('b'))];
  for (const source of [
    a,
    pathToFileURL(a),
    pathToFileURL(a).href,
    createReadStream(a),
    createReadStream(a, 'utf8'),
    new Blob([line('a')]).stream(),
  ]) {
    expect(await namesIn(source)).toBe('a');
  }
  expect(await namesIn([b, pathToFileURL(a)])).toBe('b a');
});

const PARTS = {
  'part-10.json': rows('c'),
  'part-9.csv': gzipSync(line('b')),
  'day=1/part-0': line('a'),
  'part-11': '',
  ...{ _SUCCESS: 'ok', '.DS_Store': '\0\0', 'README.md': '# Notes', '__MACOSX/._part': '\0' },
};

test("a folder's or an archive's files are read in order, each by its content", async () => {
  const folder = folderOf(PARTS);
  symlinkSync(folder, join(folder, 'loop'));
  for (const source of [
    folder,
    fileOf(zip(PARTS)),
    fileOf(zip(PARTS, 0)),
    fileOf(gzipSync(zip(PARTS))),
  ]) {
    expect(await namesIn(source)).toBe('a b c');
    expect(new Set((await readEvents(source)).map(({ id }) => id)).size).toBe(3);
  }
});

test('a file whose name only starts like a note is read', async () => {
  const files = {
    LICENSE: 'MIT',
    'license_activated.csv': rows('a'),
    'readme_viewed.json': line('b'),
  };
  expect(await namesIn(folderOf(files))).toBe('a b');
});

test('joined gzip files are one', async () => {
  expect(await namesIn(fileOf(Buffer.concat([gzipSync(line('a')), gzipSync(line('b'))])))).toBe(
    'a b',
  );
});

test('an error names the file in its archive', async () => {
  const archive = zip({ 'a.json': line('a'), 'in/b.json.gz': gzipSync(`${line('b')}{`) });
  expect(await refusal(read(archive))).toMatch(/^readEvents: in\/b.json.gz in export, line 2:/);
});

test.each(['', ' \n', '[]', 'event,ts\n', '{"results":[]}'])('%j has no events', async (text) => {
  expect(await read(text)).toEqual([]);
});

describe('is refused with its cause:', () => {
  const many = line('a').repeat(1000);
  const flipped = zip({ a: many }, 0);
  flipped[flipped.indexOf('1774429200')] = '2'.charCodeAt(0);

  test.each([
    ['a cut gzip file', gzipSync(many).subarray(0, -9), 'gzip file is damaged or cut short'],
    ['a cut zip file', zip({ a: many }).subarray(0, -9), 'zip file is damaged or cut short'],
    ['a changed zip file', flipped, 'its size or checksum is wrong'],
    [
      'a cut Parquet file',
      readFileSync(fixture('snappy.parquet')).subarray(0, -9),
      'Parquet file is damaged',
    ],
    ['an old workbook', Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'Save it as .xlsx'],
    ['an OpenDocument workbook', zip({ mimetype: '', 'content.xml': '' }), 'Save it as .xlsx'],
    ['Zstandard', Buffer.from('28b52ffd00', 'hex'), 'Unpack it first'],
    ['an error page', '<!DOCTYPE html><title>Log in</title>', 'such as an error page'],
    ['a pointer', 'version https://git-lfs.github.com/spec/v1\n', 'git lfs pull'],
  ])('%s', async (_, content, cause) => expect(await refusal(read(content))).toMatch(cause));

  test.each([
    ['a missing file', 'no/such.csv', 'no/such.csv: There is no such file or folder.'],
    ['an address', 'https://shop.test/a.csv', 'Nothing is fetched.'],
    ['content in place of a path', line('a'), "looks like a file's content"],
    ['events in place of a path', [{ name: 'a' }], 'the source must be a path'],
    ['a stream of objects', Readable.from([{ name: 'a' }]), 'use eventsFrom'],
  ])('%s', async (_, source, cause) => expect(await refusal(readEvents(source))).toContain(cause));

  test('a stream that fails', async () => {
    async function* failing() {
      yield many;
      throw new Error('connection reset');
    }
    expect(await refusal(readEvents(failing()))).toContain('could not be read: connection reset');
  });

  test('a mistyped option', async () => {
    expect(await refusal(read('', { timezone: 'UTC' }))).toMatch(/timezone.*timeZone/);
    expect(() => streamEvents('a', { badRows: 'ignore' })).toThrow('badRows');
    expect(() => streamEvents('a', { fields: { user: 'a' } })).toThrow('userId');
  });
});

describe('streamEvents', () => {
  test.each([
    ['JSON Lines', '', line('a')],
    ['a JSON array', '[', `${line('a')},`],
    ['CSV', 'event,ts\n', 'a,1774429200\n'],
  ])('reads only the start of endless %s, and ends it on a break', async (_, head, row) => {
    let isEnded = false;
    async function* endless() {
      try {
        yield head;
        for (;;) yield row.repeat(1000);
      } finally {
        isEnded = true;
      }
    }
    const events = streamEvents(endless());
    expect((await events.next()).value.name).toBe('a');
    await events.return();
    expect(isEnded).toBe(true);
  });

  test('leaves no file open after a break or a failure', async () => {
    const openFiles = () => readdirSync('/dev/fd').length;
    const many = line('a').repeat(50_000);
    const [plain, packed, broken] = [many, gzipSync(many), `{"a\n${many}`].map((it) => fileOf(it));
    const before = openFiles();
    for (const path of [plain, packed])
      for await (const event of streamEvents(path)) if (event) break;
    await refusal(streamed(broken));
    expect(openFiles()).toBe(before);
  });

  test('gives the events before a bad row', async () => {
    const events = streamEvents(fileOf(`${line('a')}${line('b')}{\n`));
    const [a, b, bad] = [events.next(), events.next(), events.next()];
    expect(await refusal(bad)).toMatch(/^streamEvents: export, line 3/);
    expect([(await a).value.name, (await b).value.name]).toEqual(['a', 'b']);
  });
});

test('a list inside an object may be longer than a record may be', async () => {
  const event = { event: 'a', ts: 1774429200, note: 'x'.repeat(10_000) };
  const events = await read({ meta: { page: 1 }, results: Array(1700).fill(event), next: [1] });
  expect(events).toHaveLength(1700);
});
