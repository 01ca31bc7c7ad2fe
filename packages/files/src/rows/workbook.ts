import { show } from '@synode/core/internal/utils';
import type { Member } from '../bytes/zip.ts';
import { Problem } from '../problem.ts';
import { normalized } from '../text/names.ts';
import { belowHeader } from './below-header.ts';
import { findHeader, type Header } from './find-header.ts';
import { type Batch, BATCH_ROWS, type HeaderScore, type Table } from './rows.ts';
import { type Sheet, sheetsOf } from './sheets.ts';

interface Candidate extends Sheet {
  readonly header: Header | undefined;
}

/** The table on the wanted sheet, or on the only sheet that has one. */
export async function workbookTable(
  name: string,
  members: readonly Member[],
  wanted: string | number | undefined,
  scoreOf: HeaderScore,
): Promise<Table | undefined> {
  const sheets = (await sheetsOf(members)).map((sheet) => {
    const [top = { rows: [], lines: [] }] = batchesOf(sheet.rows);
    return { ...sheet, header: findHeader(top, scoreOf) };
  });
  const sheet = wanted === undefined ? onlyTable(sheets) : sheetNamed(sheets, wanted);
  if (!sheet?.header) return undefined;
  return {
    ...{ kind: 'table', name: `${name}, sheet ${show(sheet.name)}`, unit: 'row' },
    hasFractions: sheet.hasFractions,
    ...belowHeader(sheet.header, batchesOf(sheet.rows)),
  };
}

function* batchesOf(all: string[][]): Generator<Batch<string[]>> {
  for (let start = 0; start < all.length; start += BATCH_ROWS) {
    const rows = all.slice(start, start + BATCH_ROWS);
    yield { rows, lines: rows.map((_, index) => start + index + 1) };
  }
}

const namesOf = (sheets: readonly Sheet[]): string =>
  show(
    sheets.map(({ name }) => name),
    200,
  );

function sheetNamed(sheets: readonly Candidate[], wanted: string | number): Candidate {
  const sheet =
    typeof wanted === 'number'
      ? sheets[wanted - 1]
      : (sheets.find(({ name }) => name === wanted) ??
        sheets.find(({ name }) => normalized(name) === normalized(wanted)));
  if (sheet) return sheet;
  throw new Problem(`It has no sheet ${show(wanted)}. Pass one of ${namesOf(sheets)} as sheet.`);
}

/** A sheet of notes has no known columns, or only one column. */
function onlyTable(sheets: readonly Candidate[]): Candidate | undefined {
  const tests: ((header: Header) => boolean)[] = [
    ({ score }) => score > 1,
    ({ cells, support }) => support > 1 && cells.filter(Boolean).length > 1,
    () => true,
  ];
  const found = tests
    .map((test) => sheets.filter(({ header }) => header && test(header)))
    .find(({ length }) => length > 0);
  if (!found || found.length === 1) return found?.[0];
  throw new Problem(`It has a table on each of the sheets ${namesOf(found)}. Pass one as sheet.`);
}
