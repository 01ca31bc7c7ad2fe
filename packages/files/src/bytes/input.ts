import { Buffer } from 'node:buffer';
import { checkLimit } from '../limits.ts';

/** The bytes of a file, an archive's member or a stream. */
export interface Input {
  /** What messages call it. */
  readonly name: string;
  /** Its path from the folder or archive that was given, with `/` between the parts. */
  readonly relativePath?: string;
  /** Can be read once. */
  readonly chunks: AsyncIterable<Buffer>;
  /** Only a file on disk has it. */
  readonly seekable?: Seekable;
}

/** Bytes that can be read in any order, as zip and Parquet need. */
export interface Seekable {
  readonly size: number;
  /** Gives fewer bytes if the range ends after the last one. */
  read(start: number, end: number): Promise<Buffer>;
}

const CHUNK_BYTES = 64 * 1024;

/** A range of the bytes, in chunks. */
export async function* chunksOf(
  bytes: Seekable,
  start: number,
  end: number,
): AsyncGenerator<Buffer> {
  for (let at = start; at < end; at += CHUNK_BYTES) {
    yield await bytes.read(at, Math.min(at + CHUNK_BYTES, end));
  }
}

/** Cuts up large chunks, since each later step holds all that it makes of one. */
export function* inPieces(chunk: Buffer): Generator<Buffer> {
  for (let at = 0; at < chunk.length; at += CHUNK_BYTES) yield chunk.subarray(at, at + CHUNK_BYTES);
}

/** All of the chunks as one. */
export async function readAll(chunks: AsyncIterable<Buffer>): Promise<Buffer> {
  const parts = [];
  let size = 0;
  for await (const chunk of chunks) {
    checkLimit((size += chunk.length), 'bytesInMemory', {
      ...{ subject: 'It must be held in memory, and', unit: 'bytes' },
      advice: 'Save it as an unpacked file, and pass its path.',
    });
    parts.push(chunk);
  }
  return Buffer.concat(parts);
}

/** The input for reading in any order. One that is not on disk is read into memory. */
export async function toSeekable({ chunks, seekable }: Input): Promise<Seekable> {
  if (seekable) return seekable;
  const all = await readAll(chunks);
  return { size: all.length, read: (start, end) => Promise.resolve(all.subarray(start, end)) };
}

/** The first items of a sequence, and the whole sequence, those included. */
export interface Peeked<Item> {
  readonly head: Item[];
  /** Whether `head` is known to have every item. */
  readonly ended: boolean;
  readonly all: AsyncIterable<Item>;
}

/** Reads ahead until `isEnough` says so. It gets each item once. */
export async function peek<Item>(
  items: AsyncIterable<Item>,
  isEnough: (item: Item) => boolean,
): Promise<Peeked<Item>> {
  const iterator = items[Symbol.asyncIterator]();
  const head: Item[] = [];
  let next = await iterator.next();
  for (; !next.done; next = await iterator.next()) {
    head.push(next.value);
    if (isEnough(next.value)) break;
  }
  // Each item is let go as it is passed on, which empties `head`.
  let passed = 0;
  const all: AsyncIterableIterator<Item> = {
    [Symbol.asyncIterator]: () => all,
    next() {
      if (passed === head.length) return iterator.next();
      const value = head[passed] as Item;
      head[passed++] = undefined as Item;
      return Promise.resolve({ value });
    },
    return: async () => (await iterator.return?.()) ?? { done: true, value: undefined },
  };
  return { head, ended: next.done === true, all };
}

/** `peek` for a number of bytes or characters. */
export function peekLength<Item extends { length: number }>(
  items: AsyncIterable<Item>,
  length: number,
): Promise<Peeked<Item>> {
  let count = 0;
  return peek(items, (item) => (count += item.length) >= length);
}
