import { defined, type Fields } from '@synode/trackers/internal';
import { BadRow } from '../problem.ts';
import { lookAhead, type Lookahead } from '../rows/read-rows.ts';
import { type Batch, goodRows, type Records, type Table } from '../rows/rows.ts';
import { isOwnJson, ownReading, ownRecords, warnOfAddedColumns } from '../shapes/own.ts';
import { readingFor, sampleOf } from '../shapes/reading-for.ts';
import type { Draft, Reading } from '../shapes/shape.ts';
import { cellAccess, textIn } from '../values/columns.ts';
import type { Warn } from '../reporter.ts';
import { type FieldMap, mapFields } from './field-map.ts';
import { outerKey, unflattened } from './flattened.ts';
import type { Settings } from './options.ts';
import { unwrapped } from './wrappers.ts';

/** A file's rows, and what its first ones showed of how to read them. */
export interface Opened<Row> {
  readonly batches: AsyncIterable<Batch<Row>>;
  /** The rows that were read ahead. */
  readonly sample: Row[];
  readonly toRecord: (row: Row) => Fields;
  /** Makes the same draft as `reading` does of the record, a fifth faster. */
  readonly directDraft?: (row: Row) => Draft;
  readonly reading: Reading;
  readonly getters: FieldMap['getters'];
}

/** More keys than this are data, such as ids, and say nothing of the shape. */
const MOST_KEYS = 5000;

function* mapLazily<Item>(items: readonly Item[], map: (item: Item) => unknown): Generator {
  for (const item of items) yield map(item);
}

/** Opens a CSV or a sheet. */
export async function openTable(
  table: Table,
  settings: Settings,
  most: Lookahead,
  warn: Warn,
): Promise<Opened<string[]>> {
  const { fields, badRows, decimalMark } = settings;
  const { head, all: batches } = await lookAhead(
    table.batches,
    table.isOwn ? { rows: 1, batches: 1 } : most,
    badRows !== 'skip',
  );
  const rows = head.flatMap(goodRows);
  // A header in capitals, as Snowflake writes one, says nothing of a key's case.
  const isCapitals = table.columns.every(
    (column) => column === column.toUpperCase() || /^column_\d+$/.test(column),
  );
  const keys = table.columns.map((column) => (isCapitals ? column.toLowerCase() : column));
  const isFlattened = !table.isOwn && keys.some((key) => outerKey(key) !== key);
  const textsOf = (cells: string[]): Fields =>
    unflattened(
      defined(Object.fromEntries(keys.map((key, index) => [key, textIn(cells[index] as string)]))),
    );
  const sample = sampleOf(isFlattened ? [...new Set(keys.map(outerKey))] : keys, (key) =>
    mapLazily(rows, (cells) =>
      keys.includes(key) ? textIn(cells[keys.indexOf(key)] as string) : textsOf(cells)[key],
    ),
  );
  const { mapped, getters } = mapFields(fields, sample);
  if (table.isOwn) {
    warnOfAddedColumns(table, rows, warn);
    return { batches, sample: rows, toRecord: ownRecords(table), reading: ownReading, getters };
  }

  const reading = readingFor(sample, mapped, warn);
  const holdsText = new Set([...mapped].map(([field, key]) => field !== 'payload' && key));
  const staysText = (key: string): boolean =>
    holdsText.has(key)
      ? !sample.valuesOf(key).some((it) => String(it).startsWith('{'))
      : !!reading.staysText?.(reading.spell?.(key) ?? key);
  const access = cellAccess(table, rows, { keys, staysText, decimalMark, warn });
  const flatRecord = access.allBut(new Set());
  const toRecord = isFlattened ? (cells: string[]) => unflattened(flatRecord(cells)) : flatRecord;
  const directDraft = getters.size === 0 && !isFlattened ? reading.draftsFrom?.(access) : undefined;
  return {
    batches,
    sample: rows,
    toRecord,
    directDraft,
    reading,
    getters,
  };
}

/** Opens JSON or Parquet. */
export async function openRecords(
  records: Records,
  settings: Settings,
  most: Lookahead,
  warn: Warn,
): Promise<Opened<Fields>> {
  const { fields, badRows } = settings;
  const { head, all: batches } = await lookAhead(
    unwrapped(records.batches, fields),
    most,
    badRows !== 'skip',
  );
  const rows = head.flatMap(goodRows);
  const opened = { batches, sample: rows, toRecord: (row: Fields) => row };
  const isBroken =
    badRows !== 'skip' && head.find((batch) => batch.rows.length > 0)?.rows[0] instanceof BadRow;
  // With no row to recognise, or a first one that fails, nothing will be read.
  if (rows.length === 0 || isBroken) return { ...opened, reading: ownReading, getters: new Map() };

  const keys = new Set<string>();
  for (const row of rows) for (const key in row) if (keys.size < MOST_KEYS) keys.add(key);
  const sample = sampleOf([...keys], (key) =>
    mapLazily(rows, (row) => (Object.hasOwn(row, key) ? row[key] : undefined)),
  );
  const { mapped, getters } = mapFields(fields, sample);
  return {
    ...opened,
    reading: isOwnJson(sample) ? ownReading : readingFor(sample, mapped, warn),
    getters,
  };
}
