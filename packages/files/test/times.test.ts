import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  csv,
  fileOf,
  inChunks,
  jsonLines,
  read,
  refusal,
  streamed,
  watchWarnings,
} from './support/files.ts';

const warnings = watchWarnings();

const rowsAt = (times) => csv([['event', 'time'], ...times.map((time) => ['view', time])]);
const isoOf = (events) => events.map(({ timestamp }) => timestamp.toISOString());
const timesOf = async (times, options) =>
  isoOf(await streamed(inChunks(rowsAt(times), 999), options));

const NINE = '2026-03-25T09:00:00.000Z';

const WITH_ZONE = [
  ...[
    '2026-03-25T09:00:00Z',
    '2026-03-25T11:00:00+02:00',
    '2026-03-25 11:00:00+02',
    '2026-03-25 09:00:00 UTC',
  ],
  ...[
    '2026-03-25 04:00:00.000000 -0500',
    '2026-03-25T10:00:00+01:00[Europe/Paris]',
    '20260325T090000Z',
  ],
  ...[
    'Wed, 25 Mar 2026 09:00:00 GMT',
    'Wed Mar 25 2026 10:00:00 GMT+0100 (Central European Standard Time)',
  ],
  ...['25/Mar/2026:10:00:00 +0100', '3/25/2026 11:00 AM GMT+2', 'March 25, 2026 5:00 AM EDT'],
  ...[
    '1774429200',
    '1774429200.000',
    '1.7744292E9',
    '1774429200000',
    '1774429200000000',
    '1774429200000999999',
  ],
];
const WITHOUT_ZONE = [
  ...[
    '2026-03-25 09:00',
    '2026-03-25T09:00:00.000999999',
    '2026/03/25 09:00:00.000',
    '2026-3-25 9:00',
  ],
  ...[
    '25.03.2026 09:00',
    '25.3.26 9:00:00',
    '25. 3. 2026 9:00',
    '25/03/2026, 09:00:00',
    '25-03-2026 09:00',
  ],
  ...['3/25/2026 9:00 AM', '3/25/26 9:00', '3/25/2026, 9:00:00\u202fAM', '03/25/2026 9:00 a.m.'],
  ...[
    'March 25, 2026 9:00 AM',
    'Mar 25th, 2026 at 9:00am',
    '25 March 2026 09:00',
    '25-Mar-26 09:00',
  ],
  ...[
    'Wednesday, March 25, 2026 9:00:00 AM',
    '25. März 2026 09:00',
    '25 mars 2026 09:00',
    '2026-Mar-25 09:00',
  ],
  ...['46106.375', '46106,375', '20260325090000', '202603250900'],
];

test.each(WITH_ZONE)('%s is the same moment with any timeZone', async (time) => {
  expect(await timesOf([time])).toEqual([NINE]);
  expect(await timesOf([time], { timeZone: 'Asia/Tokyo' })).toEqual([NINE]);
});

test.each(WITHOUT_ZONE)('%s is in UTC, or in timeZone', async (time) => {
  expect(await timesOf([time])).toEqual([NINE]);
  expect(await timesOf([time], { timeZone: 'Asia/Kolkata' })).toEqual(['2026-03-25T03:30:00.000Z']);
});

test.each(['2026-03-25', '25.03.2026', '3/25/2026', '25 Mar 2026', '46106', '20260325'])(
  'the date %s is its midnight',
  async (date) => expect(await timesOf([date])).toEqual(['2026-03-25T00:00:00.000Z']),
);

test('12 AM is midnight, and 12 PM noon', async () => {
  const times = await timesOf(['12:05 AM', '12:05 PM', '1:05 PM'].map((it) => `3/25/2026 ${it}`));
  expect(times.map((time) => time.slice(11, 16))).toEqual(['00:05', '12:05', '13:05']);
});

test.each(['1774429200', '1774429200000', '1774429200000000', '1774429200000999999', '46106.375'])(
  'the JSON number %s is read exactly',
  async (number) => expect(isoOf(await read(`{"event":"view","ts":${number}}`))).toEqual([NINE]),
);

test('any second survives each way of writing it', async () => {
  const pad = (number) => String(number).padStart(2, '0');
  const forms = [
    (date) => date.toISOString(),
    (date) => date.toUTCString(),
    (date) => date.toLocaleString('en-US', { timeZone: 'UTC' }),
    (date) =>
      date.toLocaleString('en-US', { timeZone: 'UTC', dateStyle: 'long', timeStyle: 'medium' }),
    (date) =>
      `${date.getUTCFullYear()}/${pad(date.getUTCMonth() + 1)}/${date.getUTCDate()} ${date.toISOString().slice(11, 19)}`,
    (date) => (date / 86_400_000 + 25_569).toFixed(6),
    (date) => `${+date}000000`,
  ];
  const second = fc.integer({ min: 2e8, max: 4e9 }).map((it) => new Date(it * 1000));
  await fc.assert(
    fc.asyncProperty(second, async (date) => {
      const times = await timesOf(
        forms.map((write) => write(date)),
        { dateOrder: 'mdy' },
      );
      expect(times).toEqual(forms.map(() => date.toISOString()));
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('a date and a time of day may have a column each', async () => {
  expect(isoOf(await read('Date;Time;Event\n25.03.2026;09:00;view\n'))).toEqual([NINE]);
});

describe('the order of day and month', () => {
  const daysOf = async (...args) => (await timesOf(...args)).map((time) => time.slice(5, 10));

  test('comes from any date in the file that shows it', async () => {
    expect(await daysOf(['03/04/2026', '25/04/2026'])).toEqual(['04-03', '04-25']);
    expect(await daysOf(['03/04/2026', '03/25/2026'])).toEqual(['03-04', '03-25']);
    expect(await daysOf(['03.04.2026'])).toEqual(['04-03']);
  });

  test('is asked for where no date does', async () => {
    expect(await refusal(read(rowsAt(['04/04/2026', '03/04/2026']), { badRows: 'skip' }))).toBe(
      `readEvents: export, line 3: "03/04/2026" may start with its day or its month, and no other date shows which. Pass dateOrder: 'dmy' or 'mdy'.`,
    );
    expect(await daysOf(['03/04/2026'], { dateOrder: 'dmy' })).toEqual(['04-03']);
    expect(await daysOf(['03/04/2026'], { dateOrder: 'mdy' })).toEqual(['03-04']);
  });

  test('is found at the end of a long file by readEvents, and asked for by streamEvents', async () => {
    const text = rowsAt([...Array(20_000).fill('03/04/2026'), '25/04/2026']);
    expect(isoOf(await read(text))[0]).toBe('2026-04-03T00:00:00.000Z');
    expect(await refusal(streamed(fileOf(text)))).toContain('Pass dateOrder');
  });

  test('cannot be both', async () => {
    expect(await refusal(timesOf(['25/03/2026', '03/25/2026']))).toMatch(/line 3: .*one order/);
    expect(await refusal(timesOf(['25/03/2026'], { dateOrder: 'mdy' }))).toContain(
      "dateOrder is 'mdy'",
    );
  });
});

describe('timeZone', () => {
  const paris = { timeZone: 'Europe/Paris' };

  test('follows summer time', async () => {
    expect(await timesOf(['2026-03-29 01:59', '2026-03-29 03:00'], paris)).toEqual([
      ...['2026-03-29T00:59:00.000Z', '2026-03-29T01:00:00.000Z'],
    ]);
  });

  test('warns of a time that the clocks show twice, or never', async () => {
    expect(await timesOf(['2026-10-25 02:30', '2026-03-29 02:30'], paris)).toEqual([
      ...['2026-10-25T00:30:00.000Z', '2026-03-29T01:30:00.000Z'],
    ]);
    expect(warnings()).toEqual([expect.stringContaining('2 times during a change of the clocks')]);
  });

  test('must exist', async () => {
    expect(await refusal(read('', { timeZone: 'Paris' }))).toMatch(/timeZone.*"Paris"/);
  });
});

test.each([
  ...['2026-02-30', '31.04.2026', '2026-03-25 25:00', '13/13/2026', '25 Foo 2026', '25 Ju 2026'],
  ...['12', 'yesterday', '26-03-25', '3/25/2026 9:00 XYZ'],
])('%s is not a time', async (time) => {
  expect(await refusal(timesOf([time]))).toContain(`line 2: "${time}" is not a time.`);
});

test('an epoch that a spreadsheet has rounded is refused', async () => {
  expect(await refusal(timesOf(['1.77443E+12']))).toContain('a spreadsheet has rounded');
});

test('a row with no time stays where it is, with a warning', async () => {
  const events = await read(
    jsonLines([{ event: 'b', ts: 1774429201 }, { event: 'c' }, { event: 'a', ts: 1774429200 }]),
  );
  expect(events.map(({ name }) => name)).toEqual(['a', 'b', 'c']);
  expect(warnings()).toEqual([expect.stringMatching(/no time in 1 row. export, line 2/)]);
});
