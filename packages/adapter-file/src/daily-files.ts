import { join } from 'node:path';
import type { Event } from '@synode/core';
import { SynodeError } from '@synode/core/internal/diagnostics';
import { describeEvent } from '@synode/core/internal/output';
import { DAY, isDate, isRecord, show } from '@synode/core/internal/utils';
import type { FileAdapterOptions } from './options.ts';
import type { OutputFile } from './output-file.ts';

/** Finds the file for an event's UTC day. */
export function dailyFiles(
  folder: string,
  { format, filePattern = 'events-{date}.{ext}' }: FileAdapterOptions,
  fileAt: (path: string) => OutputFile,
): (event: Event) => OutputFile {
  const files = new Map<number, OutputFile>();
  return (event) => {
    const day = Math.floor(timeOf(event) / DAY);
    let file = files.get(day);
    if (!file) {
      const date = new Date(day * DAY).toISOString().replace(/T.*/, '');
      file = fileAt(
        join(folder, filePattern.replaceAll('{date}', date).replaceAll('{ext}', format)),
      );
      files.set(day, file);
    }
    return file;
  };
}

function timeOf(event: Event): number {
  if (!isRecord(event)) throw new SynodeError(`Expected an event, but got ${show(event)}.`);
  const { timestamp } = event;
  if (isDate(timestamp) && !Number.isNaN(timestamp.getTime())) return timestamp.getTime();
  throw new SynodeError(
    `FileAdapter cannot tell the day of ${describeEvent(event)}: its timestamp must be a valid Date, but is ${show(timestamp)}.`,
  );
}
