import { randomUUID } from 'node:crypto';
import { dirname } from 'node:path';
import { SynodeError } from '@synode/core/internal/diagnostics';
import { JsonArray } from '@synode/core/internal/output';
import type { Appender } from './appender.ts';
import type { OutputFile } from './output-file.ts';
import { readEnds } from './read-ends.ts';
import * as fs from 'node:fs';

interface Draft {
  readonly path: string;
  /** The file that the draft replaces when it is whole. */
  readonly target?: string;
  array: JsonArray;
}

/** A JSON array. It grows in a draft beside the file, so the file is whole or as it was. */
export class JsonFile implements OutputFile {
  readonly path: string;
  readonly #appender: Appender;
  #keep: boolean;
  #draft: Draft | undefined;

  constructor(path: string, append: boolean, appender: Appender) {
    this.path = path;
    this.#keep = append;
    this.#appender = appender;
  }

  write(rows: readonly string[]): void {
    const { path, array } = this.#draft ?? this.#start();
    this.#appender.append(path, array.add(rows));
  }

  finish(): void {
    const { path, target, array } = this.#draft ?? this.#start();
    this.#appender.append(path, array.end());
    this.#appender.release();
    if (target) fs.renameSync(path, target);
    this.#draft = undefined;
    this.#keep = true;
  }

  abandon(): void {
    const draft = this.#draft;
    this.#draft = undefined;
    if (draft?.target) fs.rmSync(draft.path, { force: true });
  }

  #start(): Draft {
    fs.mkdirSync(dirname(this.path), { recursive: true });
    const existing = fs.statSync(this.path, { throwIfNoEntry: false });
    // A rename would replace a device or a pipe with a plain file.
    if (existing && !existing.isFile()) {
      return (this.#draft = { path: this.path, array: new JsonArray() });
    }

    const target = existing ? fs.realpathSync(this.path) : this.path;
    const path = `${target}.${randomUUID().slice(0, 8)}.tmp`;
    const draft = (this.#draft = { path, target, array: new JsonArray() });
    if (!existing) return draft;

    // A rename would also get past the file's permissions, and reset them.
    fs.accessSync(target, fs.constants.W_OK);
    const kept = this.#keep ? endOfLastItem(target) : 0;
    if (kept > 0) {
      fs.copyFileSync(target, path);
      fs.truncateSync(path, kept);
      draft.array = new JsonArray(true);
    } else {
      this.#appender.create(path);
      fs.chmodSync(path, existing.mode);
    }
    return draft;
  }
}

/** The byte at which a file's JSON array can be continued, or 0 if it has no items. */
function endOfLastItem(path: string): number {
  const ends = readEnds(path, 4096);
  if (!ends) return 0;
  // In latin1, a character is a byte.
  const tail = ends.tail.toString('latin1').trimEnd();
  if (!ends.head.toString().trimStart().startsWith('[') || !tail.endsWith(']')) {
    throw new SynodeError('it does not hold a JSON array. Remove append, or use another path.');
  }
  const items = tail.slice(0, -1).trimEnd();
  return items.endsWith('[') ? 0 : ends.size - ends.tail.length + items.length;
}
