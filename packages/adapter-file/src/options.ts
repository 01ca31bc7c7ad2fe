import { checkOptions, rules, SynodeError, warnIgnored } from '@synode/core/internal/diagnostics';

/** What `new FileAdapter` takes. */
export interface FileAdapterOptions {
  /** The file, or with `partition: 'daily'` the folder. Missing folders are made. */
  path: string;
  format: 'jsonl' | 'json' | 'csv';
  /** `'daily'` writes one file for each UTC day of the events' timestamps. Default: `'none'`. */
  partition?: 'daily' | 'none';
  /** A day's file inside `path`. Default: `'events-{date}.{ext}'`. */
  filePattern?: string;
  /** Adds to an existing file instead of replacing it. Default: `false`. */
  append?: boolean;
  /** CSV only: paths into the payload, such as `'items[0].sku'`, that each get a column. */
  columns?: readonly string[];
  /** CSV only: puts `'` before text that a spreadsheet would run as a formula. Default: `true`. */
  escapeFormulas?: boolean;
}

const SHAPE = {
  path: rules.required(rules.text),
  format: rules.required(rules.oneOf('jsonl', 'json', 'csv')),
  partition: rules.oneOf('daily', 'none'),
  filePattern: rules.custom(
    'a file name with {date}, and no other placeholder but {ext}',
    (value) =>
      typeof value === 'string' && value.includes('{date}') && !/{(?!date}|ext})/.test(value),
  ),
  append: rules.boolean,
  columns: rules.listOf(rules.text),
  escapeFormulas: rules.boolean,
};

export function checkFileOptions(options: FileAdapterOptions): void {
  checkOptions('FileAdapter', options, SHAPE);
  if (options.filePattern !== undefined && options.partition === undefined) {
    throw new SynodeError("FileAdapter: filePattern names daily files. Add partition: 'daily'.");
  }
  if (options.columns !== undefined && options.format !== 'csv') {
    throw new SynodeError(
      `FileAdapter: columns is for format 'csv', but format is '${options.format}'. Remove one of them.`,
    );
  }
  warnIgnored('FileAdapter', options, [
    [
      'filePattern',
      options.partition === 'none',
      "with partition: 'none', where path names the one file. Set partition: 'daily', or remove it.",
    ],
    ['escapeFormulas', options.format !== 'csv', "unless format is 'csv'. Remove it."],
  ]);
}
