import { basename } from 'node:path';
import type { Dataset } from '@synode/core';
import { checkOptions, checkValue, rules, SynodeError } from '@synode/core/internal/diagnostics';
import { show } from '@synode/core/internal/utils';
import type { Fields } from '@synode/trackers/internal';
import { type FilePath, pathOf, pathRule } from './bytes/sources.ts';
import { contentsOf } from './bytes/unpack.ts';
import { Problem } from './problem.ts';
import { openRows } from './rows/open-rows.ts';
import {
  ALL_ROWS,
  checkHeld,
  convertRows,
  lookAhead,
  TABLE_OPTIONS,
  type TableOptions,
} from './rows/read-rows.ts';
import { goodRows, type Records, type Table } from './rows/rows.ts';
import { cellAccess } from './values/columns.ts';
import { Reporter, type Warn } from './reporter.ts';

/** The options of `readDataset`. */
export interface ReadDatasetOptions extends TableOptions {
  /** Default: the file's name up to its first dot. In a JSON object of several lists, it picks one. */
  id?: string;
}

const OWNER = 'readDataset';
const ADVICE = 'Read a smaller file';
const GUESSED = { verb: 'guessed', noun: 'header' };
const TOTALS = /^(?:(?:grand )?totals?|sum|summe|gesamt|totale|totaal):?$/i;
const KEPT_TOTALS = { verb: 'kept', noun: 'last row', rest: ' that may hold totals' };

/**
 * Reads a table, such as a catalogue, for `preloadedDatasets` or `createMockApi`. It takes the
 * formats of `readEvents`. `Row` is not checked.
 *
 * @example
 * ```ts
 * import { writeFileSync } from 'node:fs';
 * import { readDataset } from '@synode/files';
 *
 * writeFileSync('products.csv', 'sku,name,price\n0042,Kettle,29.5\n');
 *
 * const products = await readDataset('products.csv');
 * console.log(products); // { id: 'products', rows: [{ sku: '0042', name: 'Kettle', price: 29.5 }] }
 * ```
 */
export async function readDataset<Row = Record<string, unknown>>(
  path: FilePath,
  options: ReadDatasetOptions = {},
): Promise<Dataset<Row>> {
  checkValue(`${OWNER}: the file`, path, pathRule);
  checkOptions(OWNER, options, { id: rules.text, ...TABLE_OPTIONS });
  const { id = basename(pathOf(path)).replace(/(?<=.)\..*/, '') } = options;
  const all: Fields[] = [];
  const reporter = new Reporter(OWNER);
  const { warn } = reporter;
  let isEmpty = true;
  try {
    for await (const content of contentsOf(OWNER, path)) {
      reporter.place = content;
      const found = await openRows(content, { ...options, scoreHeader: () => 0, warn });
      if (!found) continue;
      [reporter.place, isEmpty] = [found, false];
      for await (const rows of await recordsOf(found, { ...options, id }, warn)) {
        for (const row of rows) all.push(row);
        checkHeld(all.length, ADVICE);
      }
    }
  } catch (error) {
    throw reporter.located(error);
  } finally {
    reporter.printWarnings();
  }
  if (isEmpty)
    throw new SynodeError(`${OWNER}: ${pathOf(path)} is empty. Check that the export finished.`);
  return { id, rows: all as Row[] };
}

async function recordsOf(
  found: Table | Records,
  { id, badRows, decimalMark }: ReadDatasetOptions & { id: string },
  warn: Warn,
): Promise<AsyncIterable<Fields[]> | Fields[][]> {
  if (found.kind === 'table') {
    const { head, all } = await lookAhead(
      found.batches,
      { ...ALL_ROWS, advice: ADVICE },
      badRows !== 'skip',
    );
    const rows = head.flatMap(goodRows);
    const { columns, doubt } = found;
    if (doubt) warn(GUESSED, () => new Problem(`The header is ${show(columns, 60)}. ${doubt}`));
    warnOfTotals(rows.at(-1) ?? [], warn);
    const access = cellAccess(found, rows, {
      keys: columns,
      decimalMark,
      warn,
    });
    return convertRows(all, access.allBut(new Set()), { badRows, warn });
  }
  const { head, ended, all } = await lookAhead(found.batches, { rows: 2, batches: 2 }, true);
  const list = ended && !found.isList ? listIn(head.flatMap(goodRows)[0] ?? {}, id) : undefined;
  return list ? [list] : convertRows(all, (row) => row, { badRows, warn });
}

function warnOfTotals(lastRow: readonly string[], warn: Warn): void {
  const label = lastRow.find((cell) => cell.trim() !== '')?.trim() ?? '';
  if (!TOTALS.test(label)) return;
  warn(
    KEPT_TOTALS,
    () => new Problem(`It starts with ${show(label)}. If it is no data, remove it.`),
  );
}

/** The rows in a file that is one object, such as `{ "products": […] }`. */
function listIn(object: Fields, id: string): Fields[] | undefined {
  const keys = Object.keys(object).filter((key) => rules.listOf(rules.object).test(object[key]));
  const key = keys.length === 1 ? keys[0] : keys.find((one) => one === id);
  if (key !== undefined) return object[key] as Fields[];
  if (keys.length === 0) {
    const nested = Object.values(object).filter((value) => typeof value === 'object' && value);
    if (nested.length === 0 || nested.length < Object.keys(object).length) return undefined;
    throw new Problem(
      "It is one object, with no list of rows. Save an array of objects, as pandas does with orient='records'.",
    );
  }
  throw new Problem(`It has the lists ${show(keys)}. Pass one of them as id.`);
}
