import { Buffer } from 'node:buffer';
import { type FileHandle, open, readdir, realpath, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Rule, rules, SynodeError } from '@synode/core/internal/diagnostics';
import { isRecord, messageOf, show } from '@synode/core/internal/utils';
import { Problem, reported } from '../problem.ts';
import { inPieces, type Input } from './input.ts';

/** A file's or a folder's path, or its `file:` URL. */
export type FilePath = string | URL;

/** A file, a folder, a list of them, or a readable stream. */
export type FileSource = FilePath | readonly FilePath[] | AsyncIterable<Uint8Array | string>;

const isUrl = (value: unknown): value is URL => isRecord(value) && typeof value.href === 'string';
const isStream = (value: unknown): value is AsyncIterable<unknown> =>
  isRecord(value) && Symbol.asyncIterator in value;

export const pathRule: Rule = rules.custom(
  'a path or a file: URL',
  (value) => rules.text.test(value) || (isUrl(value) && value.protocol === 'file:'),
);

export const sourceRule: Rule = rules.custom(
  'a path, a file: URL, a list of them or a readable stream',
  (value) => pathRule.test(value) || rules.listOf(pathRule).test(value) || isStream(value),
);

/** What sits beside data: hidden files, Spark's and Office's markers, notes, and FileAdapter's drafts. */
const NOT_DATA =
  /^(?:\.|_SUCCESS$|_(?:started|committed)_|__MACOSX$|~\$|node_modules$|Thumbs\.db$|desktop\.ini$|(?:README|LICEN[CS]E)(?:\.txt|\.rst)?$)|\.(?:md|crc|[\da-f]{8}\.tmp)$/i;

/** Whether a file in a folder or an archive is passed over. */
export const isIgnored = (name: string): boolean => NOT_DATA.test(name);

/** Orders names with their numbers as numbers, and the same in every locale. */
export function compareNames(a: string, b: string): number {
  const [left, right] = [a, b].map((name) =>
    name.replace(/\d+/g, (digits) => digits.padStart(20, '0')),
  ) as [string, string];
  return Number(left > right) - Number(left < right);
}

export function pathOf(path: FilePath): string {
  // By its text, since a URL of jsdom is not one of Node.
  if (typeof path !== 'string') return fileURLToPath(path.href);
  return path.startsWith('file://') ? fileURLToPath(path) : path;
}

/** Each file of a source. A file is open only until the next one is asked for. */
export async function* inputsOf(owner: string, source: FileSource): AsyncGenerator<Input> {
  if (isStream(source)) {
    yield* inputOfStream(source);
    return;
  }
  for (const path of [source].flat().map(pathOf)) {
    for await (const [name, relativePath] of filesIn(owner, path)) {
      const handle = await open(name).catch(failed(owner, name));
      try {
        yield { name, relativePath, ...(await contentOf(handle)) };
      } finally {
        await handle.close();
      }
    }
  }
}

async function* filesIn(
  owner: string,
  path: string,
  parts: string[] = [],
  seen = new Set<string>(),
): AsyncGenerator<[name: string, relativePath?: string]> {
  const fail = failed(owner, path);
  if (!(await stat(path).catch(fail)).isDirectory()) {
    yield [path, parts.join('/') || undefined];
    return;
  }
  // A link may lead back to a folder above it.
  if (seen.size === seen.add(await realpath(path).catch(fail)).size) return;
  for (const name of (await readdir(path).catch(fail)).sort(compareNames)) {
    if (!isIgnored(name)) yield* filesIn(owner, join(path, name), [...parts, name], seen);
  }
}

function failed(owner: string, name: string): (cause: unknown) => never {
  return (cause) => {
    if (/^\s*[[{]|\n/.test(name)) {
      throw new SynodeError(
        `${owner}: ${show(name)} looks like a file's content. Pass a path, or a stream such as Readable.from([text]).`,
      );
    }
    const advice = /^https?:/.test(name)
      ? 'Nothing is fetched. Download it first.'
      : `There is no such file or folder. Check the path, which leads to ${resolve(name)}.`;
    const isMissing = (cause as NodeJS.ErrnoException).code === 'ENOENT';
    throw reported(owner, { name }, isMissing ? new Problem(advice, { cause }) : unreadable(cause));
  };
}

function unreadable(cause: unknown): Problem {
  return new Problem(`It could not be read: ${messageOf(cause)}`, { cause });
}

async function contentOf(handle: FileHandle): Promise<Pick<Input, 'chunks' | 'seekable'>> {
  const stats = await handle.stat();
  async function read(length: number, position: number | null): Promise<Buffer> {
    const buffer = Buffer.allocUnsafe(length);
    const { bytesRead } = await handle.read(buffer, 0, length, position).catch((cause: unknown) => {
      throw unreadable(cause);
    });
    return buffer.subarray(0, bytesRead);
  }
  async function* chunks(): AsyncGenerator<Buffer> {
    for (let chunk; (chunk = await read(2 ** 20, null)).length > 0;) yield* inPieces(chunk);
  }
  const { size } = stats;
  const seekable = {
    size,
    read: (start: number, end: number) => read(Math.max(0, Math.min(end, size) - start), start),
  };
  // A pipe, such as /dev/stdin, can be read only in order.
  return { chunks: chunks(), seekable: stats.isFile() ? seekable : undefined };
}

async function* inputOfStream(stream: AsyncIterable<unknown>): AsyncGenerator<Input> {
  async function* read(): AsyncGenerator<Buffer> {
    try {
      for await (const chunk of stream) yield* inPieces(toBuffer(chunk));
    } catch (cause) {
      throw unreadable(cause);
    }
  }
  const chunks = read();
  try {
    yield { name: 'the stream', chunks };
  } finally {
    await chunks.return(undefined);
  }
}

function toBuffer(chunk: unknown): Buffer {
  if (typeof chunk === 'string') return Buffer.from(chunk);
  // Copied, since a stream may fill the same bytes again.
  if (ArrayBuffer.isView(chunk)) return Buffer.from(chunk as Uint8Array);
  throw new SynodeError(`it gave ${show(chunk)}, not bytes or text. For objects, use eventsFrom.`);
}
