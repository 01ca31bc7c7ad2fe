import type { Event } from '@synode/core';
import { warn } from '@synode/core/internal/diagnostics';
import { describeEvent } from '@synode/core/internal/output';
import type { Appender } from './appender.ts';
import type { CsvFormat } from './csv-format.ts';
import { ID_COLUMNS, type IdColumn, idColumnsFor, idColumnsIn } from './id-columns.ts';
import { LineFile } from './line-file.ts';
import type { OutputFile } from './output-file.ts';

const NEWLINE = '\r\n';

/** A CSV file. Its id columns are those that it already has, or else those of its first event. */
export class CsvFile implements OutputFile {
  readonly path: string;
  readonly #lines: LineFile;
  readonly #format: CsvFormat;
  readonly #warned: Set<IdColumn>;
  #ids: readonly IdColumn[] | undefined;

  /** An adapter's files share `warned`, so that it warns once of each field. */
  constructor(
    path: string,
    append: boolean,
    appender: Appender,
    format: CsvFormat,
    warned: Set<IdColumn>,
  ) {
    this.path = path;
    this.#format = format;
    this.#warned = warned;
    this.#lines = new LineFile(path, append, appender, {
      newline: NEWLINE,
      header: () => format.header(this.#ids ?? this.#chooseIds()),
    });
  }

  encode(event: Event): string {
    const ids = this.#ids ?? this.#chooseIds(event);
    const row = this.#format.row(event, ids);
    this.#ids = ids;
    for (const key of ID_COLUMNS) if (event[key] && !ids.includes(key)) this.#warnOf(event, key);
    return row;
  }

  write(rows: readonly string[]): void {
    this.#lines.write(rows);
  }

  finish(): void {
    this.#lines.finish();
    this.#ids = undefined;
  }

  abandon(): void {
    this.#lines.abandon();
    this.#ids = undefined;
  }

  #chooseIds(first?: Event): IdColumn[] {
    const wanted = idColumnsFor(first);
    const empty = this.#format.header([]) + NEWLINE;
    const kept = this.#lines.keptStart(Buffer.byteLength(empty) + 80);
    // A `close` with no events could not know which columns the later ones need.
    if (kept === empty && wanted.length > 0) this.#lines.replace();
    else if (kept !== '') return idColumnsIn(kept);
    return wanted;
  }

  #warnOf(event: Event, key: IdColumn): void {
    // A captured event has more that no CSV holds, such as its context, and the docs say so.
    if ('vendor' in event || this.#warned.has(key)) return;
    this.#warned.add(key);
    warn(
      `FileAdapter left out the ${key} of ${describeEvent(event)}, and will of later ones: ${this.path} has no column for it. ` +
        `A CSV has one only if it starts with a generated event that has the field. Use a new file for that run, or format 'jsonl'.`,
    );
  }
}
