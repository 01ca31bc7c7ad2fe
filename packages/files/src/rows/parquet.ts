import { Buffer } from 'node:buffer';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { isDate, isRecord } from '@synode/core/internal/utils';
import type { Fields } from '@synode/trackers/internal';
import type { Compressors, FileMetaData, RowGroup, SchemaElement } from 'hyparquet';
import { damaged } from '../bytes/inflate.ts';
import type { Seekable } from '../bytes/input.ts';
import { checkLimit, requireHeap } from '../limits.ts';
import { Problem, reasonOf } from '../problem.ts';
import { checkDepth, parseJson } from '../text/parse-json.ts';
import { asBadRow, type Batch, BATCH_ROWS } from './rows.ts';

const ADVICE = 'Write it with smaller row groups';

/** The content of a JSON column, which is parsed row by row. */
class JsonText {
  readonly text: string;

  constructor(bytes: Uint8Array) {
    this.text = Buffer.from(bytes).toString();
  }
}

/** Reads one row group at a time, as the objects that a JSON export of it would have. */
export async function* parquetRecords(bytes: Seekable): AsyncGenerator<Batch<Fields>> {
  const { parquetMetadataAsync, parquetScan, parquetSchema } = await import('hyparquet');
  const file = {
    byteLength: bytes.size,
    slice: async (start: number, end = bytes.size) =>
      new Uint8Array(await bytes.read(start, end)).buffer,
  };
  try {
    const metadata = await parquetMetadataAsync(file);
    const elements = parquetSchema(metadata).children.map(({ element }) => element);
    const options = {
      ...{ file, metadata, compressors: await compressorsFor(metadata) },
      parsers: { jsonFromBytes: (json?: Uint8Array) => json && new JsonText(json) },
    };
    let rowStart = 0;
    for (const group of metadata.row_groups) {
      checkGroup(group);
      const rowEnd = rowStart + Number(group.num_rows);
      // A scan keeps the last values of each column, so each group has its own.
      const scan = await parquetScan(options);
      const columns: ArrayLike<unknown>[] = [];
      for (const { name: column } of elements)
        columns.push(await scan.readColumn({ column, rowStart, rowEnd }));
      yield* batchesOf(elements, columns, rowStart, rowEnd - rowStart);
      rowStart = rowEnd;
    }
  } catch (cause) {
    const reason = reasonOf(cause);
    if (cause instanceof Problem || !reason.endsWith('not supported'))
      throw damaged('Parquet file', cause);
    throw new Problem(`A column cannot be read (${reason}). Write it as text.`, { cause });
  }
}

/** hyparquet has Snappy built in. */
async function compressorsFor({ row_groups }: FileMetaData): Promise<Compressors> {
  const codecs = new Set(
    row_groups.flatMap(({ columns }) => columns.map((it) => it.meta_data?.codec)),
  );
  const other = (['LZ4', 'LZ4_RAW', 'LZO'] as const).find((codec) => codecs.has(codec));
  if (other)
    throw new Problem(`It is compressed with ${other}. Write it with Snappy, gzip or Zstandard.`);
  const zstd = codecs.has('ZSTD') ? await import('fzstd') : undefined;
  return {
    GZIP: (input, length) => gunzipSync(input, { maxOutputLength: length + 1 }),
    BROTLI: (input, length) => brotliDecompressSync(input, { maxOutputLength: length + 1 }),
    ZSTD: zstd && ((input, length) => zstd.decompress(input, new Uint8Array(length))),
  };
}

function checkGroup({ columns, num_rows }: RowGroup): void {
  let [size, values] = [0, 0];
  for (const { meta_data: column } of columns) {
    size += Number(column?.total_uncompressed_size ?? 0);
    values += Math.max(Number(column?.num_values ?? 0), Number(num_rows));
  }
  checkLimit(size, 'bytesInMemory', {
    subject: 'Unpacked, a row group',
    unit: 'bytes',
    advice: `${ADVICE}.`,
  });
  requireHeap(size + values * 48, 'a row group of this file', ADVICE);
}

function* batchesOf(
  elements: readonly SchemaElement[],
  columns: readonly ArrayLike<unknown>[],
  before: number,
  count: number,
): Generator<Batch<Fields>> {
  if (columns.length === 0 || columns.some(({ length }) => length !== count)) {
    throw damaged('Parquet file', 'its columns differ in length');
  }
  const valueOf = (element: SchemaElement, value: unknown): unknown =>
    isDate(value) ? timeText(element, value) : toJson(value, 1);
  for (let start = 0; start < count; start += BATCH_ROWS) {
    const batch: Batch<Fields> = { rows: [], lines: [] };
    for (let row = start; row < Math.min(start + BATCH_ROWS, count); row++) {
      const line = before + row + 1;
      try {
        batch.rows.push(
          withoutNulls(elements.map((it, at) => [it.name, valueOf(it, columns[at]?.[row])])),
        );
      } catch (error) {
        batch.rows.push(asBadRow(error, line));
      }
      batch.lines.push(line);
    }
    yield batch;
  }
}

/** A time that is not marked as UTC is a clock's, so it is written with no zone. */
function timeText({ converted_type, logical_type }: SchemaElement, date: Date): string | undefined {
  const text = date.toJSON() as string | null;
  if (converted_type === 'DATE') return text?.replace(/T.*/, '');
  return logical_type?.type === 'TIMESTAMP' && !logical_type.isAdjustedToUTC
    ? text?.slice(0, -1)
    : (text ?? undefined);
}

/** Every row has every column and every field of a struct, so a null is a missing value. */
const withoutNulls = (entries: [string, unknown][]): Fields =>
  Object.fromEntries(entries.filter(([, value]) => value !== null && value !== undefined));

function toJson(value: unknown, depth: number): unknown {
  if (typeof value === 'bigint')
    return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value !== 'object' || value === null) return value ?? null;
  checkDepth(depth);
  if (value instanceof JsonText) return parseJson(value.text);
  if (isDate(value)) return value.toJSON();
  if (Object.prototype.toString.call(value) === '[object Uint8Array]')
    return Buffer.from(value as Uint8Array).toString('hex');
  if (!isRecord(value) || ArrayBuffer.isView(value))
    return Array.from(value as unknown[], (item) => toJson(item, depth + 1));
  return withoutNulls(Object.entries(value).map(([key, item]) => [key, toJson(item, depth + 1)]));
}
