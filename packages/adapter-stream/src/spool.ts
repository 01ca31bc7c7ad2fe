import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import { SynodeError } from '@synode/core/internal/diagnostics';
import { messageOf } from '@synode/core/internal/utils';

const CHUNK_SIZE = 64 * 1024;
const CHUNKS_IN_MEMORY = 16;

/** Holds text back for later: the first megabyte in memory, and the rest in a temporary file. */
export class Spool {
  readonly #first: string[] = [];
  #fd: number | undefined;
  #last = '';
  #failure: SynodeError | undefined;

  /** Set once text has been lost. */
  get failure(): SynodeError | undefined {
    return this.#failure;
  }

  add(text: string): void {
    this.#last += text;
    if (this.#last.length < CHUNK_SIZE) return;
    if (this.#first.length < CHUNKS_IN_MEMORY) this.#first.push(this.#last);
    else this.#spill(this.#last);
    this.#last = '';
  }

  /** Everything added, in order, as chunks that split no character. */
  *read(): Generator<string> {
    if (this.#failure) throw this.#failure;
    yield* this.#first;
    if (this.#fd !== undefined) yield* readChunks(this.#fd);
    yield this.#last;
  }

  dispose(): void {
    if (this.#fd !== undefined) closeSync(this.#fd);
  }

  #spill(chunk: string): void {
    try {
      writeFileSync((this.#fd ??= openNameless()), chunk);
    } catch (cause) {
      this.#failure ??= new SynodeError(
        `StreamAdapter could not buffer its JSON in ${tmpdir()}: ${messageOf(cause)}. Set TMPDIR to another folder, or use format 'jsonl'.`,
        { cause },
      );
    }
  }
}

/** An unlinked file is deleted with its handle, even if the process is killed. */
function openNameless(): number {
  const path = join(tmpdir(), `synode-${randomUUID()}.json`);
  const fd = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return fd;
}

function* readChunks(fd: number): Generator<string> {
  const decoder = new StringDecoder();
  const bytes = Buffer.alloc(CHUNK_SIZE);
  let position = 0;
  for (let length; (length = readSync(fd, bytes, { position })) > 0; position += length) {
    yield decoder.write(bytes.subarray(0, length));
  }
}
