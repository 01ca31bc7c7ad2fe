import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { SynodeError } from '@synode/core/internal/diagnostics';
import { show } from '@synode/core/internal/utils';
import type { Appender } from './appender.ts';
import type { OutputFile } from './output-file.ts';
import { readEnds } from './read-ends.ts';

/** How a format with one event on each line lays a file out. */
export interface LineLayout {
  readonly newline: string;
  readonly header?: () => string;
}

/** A JSONL or CSV file, which grows in place so that it can be read at any time. */
export class LineFile implements OutputFile {
  readonly path: string;
  readonly #appender: Appender;
  readonly #layout: LineLayout;
  #keep: boolean;
  #started = false;

  constructor(path: string, append: boolean, appender: Appender, layout: LineLayout) {
    this.path = path;
    this.#keep = append;
    this.#appender = appender;
    this.#layout = layout;
  }

  write(rows: readonly string[]): void {
    if (!this.#started) this.#start();
    const { newline } = this.#layout;
    this.#appender.append(this.path, rows.join(newline) + newline);
  }

  finish(): void {
    if (!this.#started) this.#start();
    this.#appender.release();
    this.#started = false;
  }

  abandon(): void {
    this.#started = false;
  }

  /** The first `length` bytes of what new rows would be added to, as text. */
  keptStart(length: number): string {
    try {
      return (this.#keep && readEnds(this.path, length)?.head.toString()) || '';
    } catch {
      // The write meets the same error, and reports it as its own.
      return '';
    }
  }

  /** Makes the next write replace the file. */
  replace(): void {
    this.#keep = false;
  }

  #start(): void {
    const { newline } = this.#layout;
    const header = this.#layout.header?.();
    mkdirSync(dirname(this.path), { recursive: true });
    if (!this.#keep) this.#appender.create(this.path);
    const existing = readEnds(this.path, Buffer.byteLength(header ?? '') + 80);
    if (existing) {
      if (header) checkHeader(existing.head, header);
      if (!existing.tail.toString().endsWith('\n')) this.#appender.append(this.path, newline);
    } else {
      this.#appender.append(this.path, header ? header + newline : '');
    }
    this.#keep = this.#started = true;
  }
}

function checkHeader(head: Buffer, header: string): void {
  // A spreadsheet saves a byte order mark.
  const text = head.toString().replace(/^\ufeff/, '');
  if (text.startsWith(header) && /^(\r?\n|$)/.test(text.slice(header.length))) return;
  throw new SynodeError(
    `its header is ${show(text.split(/\r?\n/)[0], 200)}, but the new rows have ${show(header, 200)}. Use the same columns, or another path.`,
  );
}
