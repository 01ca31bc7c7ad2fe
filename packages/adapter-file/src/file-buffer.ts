import type { OutputFile } from './output-file.ts';

/** In characters. Events spread over many days get more room, so that each file is opened less. */
const LIMIT_PER_FILE = 64 * 1024;
const LIMIT = 4 * 1024 * 1024;

/** Encoded events on their way to their files. */
export class FileBuffer {
  #rows = new Map<OutputFile, string[]>();
  #length = 0;

  get full(): boolean {
    return this.#length >= Math.min(this.#rows.size * LIMIT_PER_FILE, LIMIT);
  }

  add(file: OutputFile, row: string): void {
    const rows = this.#rows.get(file);
    if (rows) rows.push(row);
    else this.#rows.set(file, [row]);
    this.#length += row.length;
  }

  /** Empties the buffer. */
  take(): Map<OutputFile, string[]> {
    const taken = this.#rows;
    this.#rows = new Map();
    this.#length = 0;
    return taken;
  }
}
