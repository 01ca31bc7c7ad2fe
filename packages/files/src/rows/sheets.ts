import { Buffer } from 'node:buffer';
import { DAY, isDate } from '@synode/core/internal/utils';
import { damaged } from '../bytes/inflate.ts';
import { readAll } from '../bytes/input.ts';
import type { Member } from '../bytes/zip.ts';
import { checkLimit, requireHeap } from '../limits.ts';

/** A sheet's cells, as the text that a CSV of it would have. */
export interface Sheet {
  readonly name: string;
  readonly rows: string[][];
  /** Whether the workbook has a number that, as text, could be read as one with thousands. */
  readonly hasFractions: boolean;
}

const ADVICE = 'Save the sheet as CSV';
const NEEDED = /^xl\/(?:_rels\/workbook\.xml\.rels|(?:worksheets\/)?[^/]+\.xml)$/;
const HALF_MILLISECOND = 0.5 / DAY;
const SHIFTED = 'e-00';

/** Reads a workbook with read-excel-file. That gets a copy whose size has been checked. */
export async function sheetsOf(members: readonly Member[]): Promise<Sheet[]> {
  const needed = members.filter(({ path }) => NEEDED.test(path));
  const size = needed.reduce((sum, member) => sum + member.size, 0);
  checkLimit(size, 'bytesInMemory', {
    subject: 'Unpacked, it',
    unit: 'bytes',
    advice: `${ADVICE}.`,
  });
  requireHeap(size * 5, 'this workbook', ADVICE);

  const files: Record<string, Uint8Array> = {};
  let cells = 0;
  for (const { path, chunks } of needed) {
    const xml = (await readAll(chunks())).toString('latin1');
    cells += areaOf(xml);
    files[path] = Buffer.from(adjusted(xml), 'latin1');
  }
  checkLimit(cells, 'sheetCells', {
    ...{ subject: 'Up to its last row and column, it', unit: 'cells' },
    advice: `${ADVICE}, or remove the cells that are far from the table.`,
  });
  requireHeap(cells * 40, 'this workbook', ADVICE);

  const { zipSync } = await import('fflate');
  // eslint-disable-next-line import-x/no-extraneous-dependencies -- Bundled, but this entry has a manifest of its own.
  const { default: read } = await import('read-excel-file/universal');
  try {
    let hasFractions = false;
    const parseNumber = (raw: string): string => {
      const text = numberText(raw);
      hasFractions ||= /^-?\d{1,3}\.\d{3}$/.test(text);
      return text;
    };
    const sheets = await read(zipSync(files, { level: 0 }).buffer, { parseNumber });
    return sheets.map(({ sheet, data }) => ({
      name: sheet,
      rows: data.map((row) => row.map(textOf)),
      hasFractions,
    }));
  } catch (cause) {
    throw damaged('workbook', cause);
  }
}

/** The library fills in every row and column up to the last cell that has a value. */
function areaOf(xml: string): number {
  let [rows, columns] = [0, 1];
  for (const [tag, letters = '', row] of xml.matchAll(
    /<(?:\w+:)?(?:c|row)\s[^<>]*?\br=["']([A-Z]*)([^"']*)[^<>]*>/g,
  )) {
    rows = Math.max(rows, Number(row) || 0);
    if (tag.endsWith('/>')) continue;
    const column = Array.from(letters).reduce((sum, it) => sum * 26 + it.charCodeAt(0) - 64, 0);
    columns = Math.max(columns, column);
  }
  return rows * columns;
}

/**
 * The library reads an ISO date in the machine's zone and drops an error such as `#N/A`, so both
 * become text. It also rounds a time down, so half a millisecond is added to what may be one.
 */
function adjusted(xml: string): string {
  return xml
    .replace(/(<(?:\w+:)?c\s[^<>]*?\bt=)"[de]"/g, '$1"str"')
    .replace(
      /(<(?:\w+:)?c\s([^<>]*)>\s*<(?:\w+:)?v>)(\d{5}\.\d+)(?=<)/g,
      (cell, tag: string, attributes: string, serial: string) =>
        /\bt="[^n]/.test(attributes)
          ? cell
          : `${tag}${Number(serial) + HALF_MILLISECOND}${SHIFTED}`,
    );
}

/** Excel shows 15 digits of a number. A longer whole one is an id that another program wrote. */
function numberText(text: string): string {
  if (/^-?\d+$/.test(text)) return text;
  const number = Number(text) - (text.endsWith(SHIFTED) ? HALF_MILLISECOND : 0);
  return String(Number.isInteger(number) ? number : Number(number.toPrecision(15)));
}

function textOf(cell: unknown): string {
  if (!isDate(cell))
    return typeof cell === 'boolean' ? String(cell) : ((cell ?? '') as string).normalize();
  // A workbook's times have no zone. One with no date is on its day 0.
  if (cell.getUTCFullYear() < 1900) return new Date(+cell + 1).toISOString().slice(11, 19);
  return cell.toISOString().replace(/(?:T00:00:00)?\.000Z$|Z$/, '');
}
