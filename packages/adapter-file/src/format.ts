import type { Event } from '@synode/core';
import { eventToJson } from '@synode/core/internal/output';
import type { Appender } from './appender.ts';
import { csvFormat } from './csv-format.ts';
import { JsonFile } from './json-file.ts';
import { LineFile } from './line-file.ts';
import type { FileAdapterOptions } from './options.ts';
import type { OutputFile } from './output-file.ts';

/** How events become rows, and rows a file. */
export interface Format {
  readonly encode: (event: Event) => string;
  readonly fileAt: (path: string) => OutputFile;
}

export function createFormat(options: FileAdapterOptions, appender: Appender): Format {
  const { format, append = false } = options;
  switch (format) {
    case 'json':
      return { encode: eventToJson, fileAt: (path) => new JsonFile(path, append, appender) };
    case 'jsonl':
      return {
        encode: eventToJson,
        fileAt: (path) => new LineFile(path, append, appender, { newline: '\n' }),
      };
    case 'csv': {
      const { header, encode } = csvFormat(options);
      return {
        encode,
        fileAt: (path) => new LineFile(path, append, appender, { newline: '\r\n', header }),
      };
    }
  }
}
