// What depends on the process: its heap, its time zone and its locale.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { workbook, workbookFiles, zip } from '../../packages/files/test/support/archives.ts';
import { tempFolder } from '../adapters/temp-folder.ts';
import { succeed } from '../support/run.ts';

async function node(script, args, { heap = 256, env, timeout } = {}) {
  const path = join(import.meta.dirname, 'projects', script);
  const options = { cwd: import.meta.dirname, env, timeout };
  const { stdout } = await succeed(
    process.execPath,
    [`--max-old-space-size=${heap}`, path, ...args],
    options,
  );
  return stdout.trim();
}

function fileOf(content) {
  const path = join(tempFolder(), 'export');
  writeFileSync(path, content);
  return path;
}

test.each(['csv', 'jsonl', 'json'])(
  'streamEvents reads 5,000,000 rows of %s under a 128 MB heap',
  async (format) => {
    expect(await node('many-rows.js', ['streamEvents', format, '5000000'], { heap: 128 })).toBe(
      '5000000',
    );
  },
);

describe('under a 256 MB heap', () => {
  const event = (rest) => `{"event":"a","ts":1774429200,"n":${rest}}\n`;
  const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
  const long = (length, text = 'x') => text.repeat(length / text.length);
  /** Joined gzip files unpack as one, so a large one needs no large input. */
  const bomb = (megabytes) =>
    Buffer.concat(Array(megabytes / 10).fill(gzipSync(event(1) + long(1e7, ' '))));
  const packed = (times, content) => (times === 0 ? content : gzipSync(packed(times - 1, content)));
  const aliases = (levels) =>
    Array.from(
      { length: levels },
      (_, at) => `a${at}: &a${at} [${Array(9).fill(at ? `*a${at - 1}` : 1)}]\n`,
    ).join('');
  const farCell = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>';
  const withSheet = (xml) =>
    zip({ ...workbookFiles({ Log: [] }), 'xl/worksheets/sheet1.xml': xml });

  test.each([
    ['a long line', 'readEvents', () => event(`"${long(17e6)}"`), '16,000,000 characters'],
    ['a long item', 'streamEvents', () => `[${event(`"${long(1e8)}"`)}]`, '16,000,000 characters'],
    ['a long row', 'readDataset', () => `a,b\n1,${long(1e8)}`, '16,000,000 characters'],
    [
      'a quote that is never closed',
      'readEvents',
      () => `event,ts\n"${long(1e8, 'a,1\n')}`,
      'not closed within 16,000,000 characters',
    ],
    ['a row of commas', 'readEvents', () => `event,ts\n${long(15e6, ',')}x\n`, '2,000,000 values'],
    [
      'a line of empty objects',
      'readEvents',
      () => event(`[${long(15e6, '{},')}1]`),
      '2,000,000 values',
    ],
    [
      'a line of many events',
      'readEvents',
      () => `{"batch":[${long(13.3e6, '{"event":"a"},')}{}]}`,
      /heap has no room/,
    ],
    [
      'a line of many bad rows',
      'readEvents',
      () => `${event(1)}[${long(3.8e6, '1,')}1]`,
      'is not an object',
    ],
    [
      'a list of numbers',
      'readDataset',
      () => `{"data":[${long(3e7, '1,')}1]}`,
      'is not an object',
    ],
    ['many columns', 'readDataset', () => `${long(6e4, 'a,')}\n`.repeat(2), '20,000 columns'],
    ['deep nesting', 'readEvents', () => event(nested(200)), '200 levels'],
    ['very deep nesting', 'streamEvents', () => nested(5e6), '200 levels'],
    ['deep nesting in a cell', 'readDataset', () => `a,b\n1,${nested(1e5)}`, '200 levels'],
    ['a gzip bomb', 'streamEvents', () => bomb(10_000), '500 times its packed size'],
    ['a bomb in a zip', 'readEvents', () => zip({ a: bomb(10_000) }), '500 times its packed size'],
    ['archives in archives', 'readEvents', () => packed(5, event(1)), '4 archives'],
    ['a large workbook', 'readEvents', () => withSheet(long(6e7, '<row/>')), /heap has no room/],
    [
      'a cell far from the table',
      'readDataset',
      () => workbook({ Log: farCell }),
      '50,000,000 cells',
    ],
    ['a long plan', 'readPlan', () => `{"title":"${long(1e8)}"}`, '16,000,000 characters'],
    ['a deep plan', 'readPlan', () => `{"type":"object","a":${nested(1e5)}}`, '200 levels'],
    ['deep YAML', 'readPlan', () => `a: ${nested(1e5)}`, /nesting/],
    ['large YAML', 'readPlan', () => long(15e6, '- []\n'), /heap has no room/],
    ['YAML aliases', 'readPlan', () => aliases(30), 'YAML alias'],
    ['a YAML alias of itself', 'readPlan', () => 'a: &a [*a]', '200 levels'],
  ])('%s is refused', async (_, name, content, cause) => {
    const output = await node('read.js', [name, fileOf(content())], { timeout: 30_000 });
    expect(output.slice(0, 500)).toMatch(/^Refused: /);
    expect(output).toMatch(cause);
  });

  test.each([
    ['a line', () => event(`"${long(15e6)}"`)],
    ['a quoted cell', () => `event,ts,n\na,1774429200,"${long(15e6, 'ab\n')}"`],
    ['nesting', () => event(nested(199))],
    ['archives', () => packed(4, event(1))],
  ])('%s just within the limit is read', async (_, content) => {
    expect(await node('read.js', ['streamEvents', fileOf(content())])).toBe('a');
  });

  test.each(['csv', 'jsonl'])(
    'readEvents refuses more %s than fits, and names streamEvents',
    async (format) => {
      expect(await node('many-rows.js', ['readEvents', format, '1e9'])).toMatch(
        /^Refused: .*heap has no room.*Use streamEvents/,
      );
    },
  );
});

test('readEvents holds at most 5,000,000 events, whatever the heap', async () => {
  expect(await node('many-rows.js', ['readEvents', 'jsonl', '1e9'], { heap: 4096 })).toMatch(
    /^Refused: .*more than 5,000,000 rows/,
  );
});

test('the result is the same in every time zone and locale', async () => {
  const times = [
    '2026-03-29 02:30',
    '29.03.2026 02:30',
    '29/3/2026 2:30 AM',
    'March 29, 2026 2:30',
    '29 März 2026 02:30',
    '46110.1041666667',
  ];
  const path = fileOf(
    zip({
      'I.csv': `EVENT;USER ID;TIME;PRICE\n${times.map((time) => `view;I;${time};1.234,5\n`).join('')}`,
      'a.xlsx': workbook({
        Log: [
          ['EVENT', 'USER ID', 'TIME', 'PRICE'],
          ...[{ serial: 46110.1041666667 }, { xml: ' t="d"><v>2026-03-29T02:30:00</v>' }].map(
            (time) => ['view', 'a', time, 1234.5],
          ),
        ],
      }),
    }),
  );
  for (const [TZ, LC_ALL] of [
    ['Europe/Berlin', 'de_DE.UTF-8'],
    ['Pacific/Chatham', 'tr_TR.UTF-8'],
    ['America/Los_Angeles', 'ar_EG.UTF-8'],
    ['Asia/Kathmandu', 'th_TH.UTF-8'],
  ]) {
    for (const [timeZone, time] of [
      [undefined, '02:30'],
      ['Atlantic/Cape_Verde', '03:30'],
    ]) {
      const events = JSON.parse(
        await node('read.js', ['readEvents', path, JSON.stringify({ timeZone })], {
          env: { TZ, LC_ALL },
        }),
      );
      expect(events.map(({ userId, timestamp, payload }) => [userId, timestamp, payload])).toEqual(
        [...'IIIIIIaa'].map((user) => [user, `2026-03-29T${time}:00.000Z`, { price: 1234.5 }]),
      );
    }
  }
});
