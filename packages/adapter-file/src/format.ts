import type { Appender } from './appender.ts';
import { CsvFile } from './csv-file.ts';
import { csvFormat } from './csv-format.ts';
import type { IdColumn } from './id-columns.ts';
import { JsonFile } from './json-file.ts';
import { LineFile } from './line-file.ts';
import type { FileAdapterOptions } from './options.ts';
import type { OutputFile } from './output-file.ts';

/** Makes the file at a path, in the format of the options. */
export function createFormat(
  options: FileAdapterOptions,
  appender: Appender,
): (path: string) => OutputFile {
  const { format, append = false } = options;
  switch (format) {
    case 'json':
      return (path) => new JsonFile(path, append, appender);
    case 'jsonl':
      return (path) => new LineFile(path, append, appender, { newline: '\n' });
    case 'csv': {
      const csv = csvFormat(options);
      const warned = new Set<IdColumn>();
      return (path) => new CsvFile(path, append, appender, csv, warned);
    }
  }
}
