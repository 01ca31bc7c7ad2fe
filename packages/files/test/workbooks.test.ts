import { readDataset, readEvents } from '@synode/files';
import { describe, expect, test } from 'vitest';
import { workbook, workbookFiles, zip } from './support/archives.ts';
import { fileOf, fixture, read, refusal, watchWarnings } from './support/files.ts';
import { SAVED_EVENTS } from './support/saved-events.ts';

watchWarnings();

test.each(['exceljs', 'sheetjs', 'openpyxl-1904'])('a workbook of %s', async (writer) => {
  expect(await readEvents(fixture(`${writer}.xlsx`))).toStrictEqual(SAVED_EVENTS);
});

test.each([
  ['a date', { serial: 46106.375 }],
  ['a serial with no format', 46106.375],
  ['an ISO date', { xml: ' t="d"><v>2026-03-25T09:00:00</v>' }],
  ['text', '25.03.2026 09:00'],
])("%s is a clock's time", async (_, time) => {
  const file = workbook({ Log: [['Report'], [], ['Event', 'Time'], ['view', time]] });
  expect((await read(file))[0].timestamp).toEqual(new Date('2026-03-25T09:00Z'));
  const [inParis] = await read(file, { timeZone: 'Europe/Paris' });
  expect(inParis.timestamp).toEqual(new Date('2026-03-25T08:00Z'));
});

test('cells are what the spreadsheet shows', async () => {
  const cells = {
    id: [42, '42'],
    order_id: [{ xml: '><v>1234567890123456789</v>' }, '1234567890123456789'],
    sum: [{ xml: '><f>0.1+0.2</f><v>0.30000000000000004</v>' }, 0.3],
    weight: [1.234, 1.234],
    revenue: [46106.375, 46106.375],
    found: [{ xml: ' t="e"><v>#N/A</v>' }, '#N/A'],
    due: [{ serial: 46106 }, '2026-03-25'],
    opens: [{ serial: 0.375 }, '09:00:00'],
  };
  const file = workbook({ Data: [Object.keys(cells), Object.values(cells).map(([cell]) => cell)] });
  expect((await readDataset(fileOf(file))).rows).toEqual([
    Object.fromEntries(Object.entries(cells).map(([key, [, value]]) => [key, value])),
  ]);
});

describe('sheets', () => {
  const log = (name) => [
    ['event', 'ts'],
    [name, 1774429200],
  ];
  const nameIn = async (sheets, sheet) => (await read(workbook(sheets), { sheet }))[0].name;

  test('the only one with events is found', async () => {
    expect(
      await nameIn({
        Notes: [
          ['Owner', 'Data'],
          ['Month', 'March'],
        ],
        Empty: [],
        Log: log('a'),
      }),
    ).toBe('a');
  });

  test('one of several is asked for, and chosen by its name or number', async () => {
    const sheets = { March: log('a'), April: log('b') };
    expect(await refusal(nameIn(sheets))).toContain(
      'sheets ["March", "April"]. Pass one as sheet.',
    );
    expect([await nameIn(sheets, 'april'), await nameIn(sheets, 1)]).toEqual(['b', 'a']);
    expect(await refusal(nameIn(sheets, 'May'))).toContain('no sheet "May"');
  });

  test('an error names the sheet and the row', async () => {
    expect(await refusal(nameIn({ Log: [[], ...log('a'), ['b', 'soon']] }))).toContain(
      'export, sheet "Log", row 4:',
    );
  });

  test('broken XML is refused', async () => {
    const files = { ...workbookFiles({ Log: log('a') }), 'xl/workbook.xml': '<workbook' };
    expect(await refusal(read(zip(files)))).toContain('workbook is damaged');
  });
});
