import { show } from '@synode/core/internal/utils';
import { checkLimit } from '../limits.ts';
import { BadRow } from '../problem.ts';
import { EVENT_KEYS } from '../text/parse-json.ts';
import { doubtOf, type Header, isFilled } from './find-header.ts';
import type { Batch, Table } from './rows.ts';

/** The columns and the data rows of a table, without its empty rows and copies of its header. */
export function belowHeader(
  header: Pick<Header, 'cells' | 'line' | 'above'>,
  all: AsyncIterable<Batch<string[]>> | Iterable<Batch<string[]>>,
): Pick<Table, 'columns' | 'batches' | 'isOwn' | 'doubt'> {
  const { cells: headings, line: headerLine } = header;
  checkLimit(headings.length, 'columns', {
    ...{ subject: 'The table', unit: 'columns', line: headerLine },
    advice: 'Check its line ends.',
  });
  const named = headings.findLastIndex(isFilled) + 1;
  const [first = ''] = headings;

  function check(cells: string[], line: number): string[] | BadRow {
    const width = headings.length;
    if (cells.length === width) return cells;
    if (cells.length >= named && !cells.slice(width).some(isFilled)) {
      return headings.map((_, index) => cells[index] ?? '');
    }
    const count = `${cells.length} cell${cells.length === 1 ? '' : 's'}`;
    return new BadRow(`${show(cells, 60)} has ${count}, but the table has ${named} columns.`, {
      line,
    });
  }

  async function* batches(): AsyncGenerator<Batch<string[]>> {
    for await (const { rows, lines } of all) {
      const batch: Batch<string[]> = { rows: [], lines: [] };
      for (let index = 0; index < rows.length; index++) {
        const [row, line] = [rows[index] as string[] | BadRow, lines[index] as number];
        if (line <= headerLine) continue;
        if (Array.isArray(row)) {
          if (!row.some(isFilled)) continue;
          if (row[0]?.endsWith(first) && isSameRow(row, headings)) continue;
        }
        batch.rows.push(Array.isArray(row) ? check(row, line) : row);
        batch.lines.push(line);
      }
      yield batch;
    }
  }
  return {
    columns: namesOf(headings),
    batches: batches(),
    isOwn: isOwnHeader(headings),
    doubt: doubtOf(header),
  };
}

/** Files that were joined repeat their header, and its byte order mark, which `trim` removes. */
const isSameRow = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((cell, index) => cell.trim() === b[index]?.trim());

/** The columns that `FileAdapter` puts before `payload` when a run has these fields. */
const ID_COLUMNS = ['anonymousId', 'groupId'];

/** Whether `FileAdapter` could have written this header. */
export function isOwnHeader(cells: readonly string[]): boolean {
  const names = cells.map((cell) => cell.replace(/\r$/, ''));
  const beforePayload = names.slice(0, names.indexOf('payload'));
  const ids = ID_COLUMNS.filter((key) => beforePayload.includes(key));
  return [...EVENT_KEYS.slice(0, -1), ...ids, 'payload'].every(
    (key, index) => names[index] === key,
  );
}

/** An unnamed column is called `column_3`, and a second `price` is `price_2`. */
function namesOf(headings: readonly string[]): string[] {
  const counts = new Map<string, number>();
  return headings.map((heading, index) => {
    const base = heading.trim() || `column_${index + 1}`;
    let name = base;
    while (counts.has(name)) {
      counts.set(base, (counts.get(base) as number) + 1);
      name = `${base}_${counts.get(base) as number}`;
    }
    counts.set(name, 1);
    return name;
  });
}
