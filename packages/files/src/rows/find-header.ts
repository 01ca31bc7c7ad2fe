import { show } from '@synode/core/internal/utils';
import { type Batch, goodRows, type HeaderScore } from './rows.ts';

/** How many rows at the top of a table may be its header, or show its width. */
export const TOP_ROWS = 50;
const MOST_NOTES = 12;

/** The row that names a table's columns. */
export interface Header {
  readonly cells: readonly string[];
  /** The last line that is not data. */
  readonly line: number;
  readonly score: number;
  /** How many of the top rows have as many cells. */
  readonly support: number;
  /** The rows before it that are not empty. */
  readonly above: readonly string[][];
}

export const isFilled = (cell: string): boolean => cell.trim() !== '';

const isNumber = (cell: string): boolean => /^\s*-?\d[\d.,]*\s*$/.test(cell);
const filledIn = (cells: readonly string[]): number => cells.filter(isFilled).length;

/** Finds the header among a table's first rows, below any title. An empty table has none. */
export function findHeader(top: Batch<string[]>, scoreOf: HeaderScore): Header | undefined {
  const all = goodRows(top);
  const rows = all.filter((cells) => cells.some(isFilled)).slice(0, TOP_ROWS);
  const scores = rows.map(scoreOf);
  const best = Math.max(...scores);
  // One known word may as well be a value or a label.
  const cells =
    best > 1 ? rows[scores.indexOf(best)] : (belowNotes(rows, all) ?? firstFullRow(rows));
  if (!cells) return undefined;
  return {
    cells,
    line: top.lines[top.rows.indexOf(cells)] as number,
    score: scoreOf(cells),
    support: rows.filter(({ length }) => length === cells.length).length,
    above: rows.slice(0, rows.indexOf(cells)),
  };
}

/** A row of words after an empty row, if it is wider than all before it, or the first numbers follow it. */
function belowNotes(rows: readonly string[][], all: readonly string[][]): string[] | undefined {
  return rows.slice(0, MOST_NOTES).find((cells, index) => {
    const at = all.indexOf(cells);
    const [above, next = []] = [rows.slice(0, index), all[at + 1]];
    if (index === 0 || all[at - 1]?.some(isFilled) || cells.some(isNumber)) return false;
    const [width, widest] = [filledIn(cells), Math.max(...above.map(filledIn))];
    const startsNumbers = next.some(isNumber) && !above.flat().some(isNumber);
    return (
      width > 1 &&
      width >= filledIn(next) &&
      (width > widest || (width === widest && startsNumbers))
    );
  });
}

/** A title fills few of the columns. A header may leave the first one unnamed, as pandas does. */
function firstFullRow(rows: readonly string[][]): string[] | undefined {
  const counts = rows.map(filledIn);
  const sorted = counts.toSorted((a, b) => a - b);
  const usesFirst = rows.some(([first = '']) => isFilled(first));
  return rows.find(([first = ''], index) => {
    const count = (counts[index] as number) + Number(usesFirst && !isFilled(first));
    // A few rows with notes beside the table do not make its header a title.
    const usual = sorted[Math.ceil((rows.length - 1) * (count > 1 ? 0.5 : 0.75))] ?? 0;
    return count * 2 > usual;
  });
}

/** Why a header that no known column confirms may be the wrong row. */
export function doubtOf({ cells, above }: Pick<Header, 'cells' | 'above'>): string | undefined {
  const skipped = above.find((row) => filledIn(row) > 1);
  if (skipped)
    return `${show(skipped, 60)} is above it, and was left out. If that is the header, name all of its columns.`;
  const number = cells.find((cell) => isNumber(cell) && !/^(?:19|20)\d\d$/.test(cell.trim()));
  return (
    number &&
    `It has the number ${show(number)}. If it is data, add a row of column names above it.`
  );
}
