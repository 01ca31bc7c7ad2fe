import type Papa from 'papaparse';
import { LINE_END } from '../text/lines.ts';
import { belowHeader, isOwnHeader } from './below-header.ts';
import { findHeader, type Header, TOP_ROWS } from './find-header.ts';
import type { HeaderScore, Table } from './rows.ts';
import { SNOWPLOW_COLUMNS } from './snowplow-columns.ts';
import { CellSplitter, type Dialect } from './split-cells.ts';

const DELIMITERS = [',', ';', '\t', '|'];

interface Layout {
  readonly dialect: Dialect;
  readonly header: Pick<Header, 'cells' | 'line' | 'above'>;
}

/** Reads CSV and its relatives. `head` is the start of the text, which `chunks` has too. */
export async function delimitedTable(
  head: string,
  chunks: AsyncIterable<string>,
  scoreOf: HeaderScore,
): Promise<Omit<Table, 'name'> | undefined> {
  const { default: papa } = await import('papaparse');
  const layout = snowplowLayout(head) ?? guessLayout(papa, head, scoreOf);
  if (!layout) return undefined;
  const { dialect, header } = layout;
  const text = isOwnHeader(header.cells) ? chunks : composed(chunks);
  const cells = header.cells.map((cell) => cell.normalize());
  const batches = new CellSplitter(papa, dialect).batches(text);
  return {
    kind: 'table',
    delimiter: dialect.delimiter,
    ...belowHeader({ ...header, cells }, batches),
  };
}

/** Snowplow's enriched events have no header, and their quotes are JSON's. Some lines may be broken. */
function snowplowLayout(head: string): Layout | undefined {
  const isEvent = (line: string): boolean => {
    const cells = line.split('\t', SNOWPLOW_COLUMNS.length + 1);
    return cells.length === SNOWPLOW_COLUMNS.length && /^\d{4}-\d\d-\d\d/.test(cells[3] ?? '');
  };
  if (!head.split(LINE_END, TOP_ROWS).some(isEvent)) return undefined;
  return {
    dialect: { delimiter: '\t', quotes: false },
    header: { cells: SNOWPLOW_COLUMNS, line: 0, above: [] },
  };
}

/** The delimiter that gives the best header, and then the most rows of its width. */
function guessLayout(papa: typeof Papa, head: string, scoreOf: HeaderScore): Layout | undefined {
  const [sepLine = '', stated] = /^"?sep=([^\w\r\n"])"?[,;]*(?=[\r\n])/i.exec(head) ?? [];
  const [top = ''] = /^\s*(?:[^\r\n]*[\r\n]+){0,200}/.exec(`${head.slice(sepLine.length)}\n`) ?? [];
  const candidates = (stated ? [stated] : DELIMITERS).flatMap((delimiter) => {
    const dialect = { delimiter, quotes: true };
    const batches = [...new CellSplitter(papa, dialect).split(`${top}\n`, true)];
    const rows = batches.flatMap((batch) => batch.rows);
    const header = findHeader({ rows, lines: batches.flatMap(({ lines }) => lines) }, scoreOf);
    return header ? [{ dialect, header }] : [];
  });
  const splits = ({ cells }: Header): number => Number(cells.length > 1);
  return candidates.sort(
    ({ header: a }, { header: b }) =>
      splits(b) - splits(a) ||
      b.score - a.score ||
      b.support - a.support ||
      b.cells.length - a.cells.length,
  )[0];
}

/** macOS may save an accent apart from its letter. */
async function* composed(chunks: AsyncIterable<string>): AsyncGenerator<string> {
  let rest = '';
  for await (const chunk of chunks) {
    const joined = rest + chunk;
    const text = /[^\0-\u02ff]/.test(joined) ? joined.normalize() : joined;
    // The last letter waits for an accent in the next chunk.
    rest = text.slice(-1);
    yield text.slice(0, -1);
  }
  yield rest;
}
