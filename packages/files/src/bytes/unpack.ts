import { Buffer } from 'node:buffer';
import { checkLimit } from '../limits.ts';
import { Problem, reported } from '../problem.ts';
import { expand, type Expansion, inflate } from './inflate.ts';
import { type Input, peekLength, type Seekable, toSeekable } from './input.ts';
import { compareNames, type FileSource, inputsOf, isIgnored } from './sources.ts';
import { type Member, membersOf } from './zip.ts';

/** A file with its compression removed. */
export type Content = Pick<Input, 'name' | 'relativePath'> &
  (
    | { readonly kind: 'text'; readonly chunks: AsyncIterable<Buffer> }
    | { readonly kind: 'parquet'; readonly bytes: Seekable }
    | { readonly kind: 'workbook'; readonly members: readonly Member[] }
  );

const UNPACK = 'Unpack it first.';
const EXPORT = 'Export the data as CSV, JSON Lines or Parquet.';

/** How other kinds of file start, in Latin-1. */
/* eslint-disable no-control-regex -- These are bytes. */
const UNREADABLE: [start: RegExp, kind: string, advice: string][] = [
  [
    /^\xd0\xcf\x11\xe0/,
    'an .xls workbook, or one with a password',
    'Save it as .xlsx, with no password.',
  ],
  [/^\x28\xb5\x2f\xfd/, 'packed with Zstandard', UNPACK],
  [/^BZh\d1AY&SY/, 'packed with bzip2', UNPACK],
  [/^\xfd7zXZ/, 'packed with xz', UNPACK],
  [/^7z\xbc\xaf/, 'a 7z archive', UNPACK],
  [/^[^]{257}ustar(?:\x0000| {2}\x00)/, 'a tar archive', UNPACK],
  [/^Obj\x01/, 'an Avro file', EXPORT],
  [/^SQLite format 3/, 'a SQLite database', EXPORT],
  [/^%PDF-/, 'a PDF', EXPORT],
  [/^\s*<(?:!doctype|html|\?xml)/i, 'HTML or XML, such as an error page', EXPORT],
  [/^version https:\/\/git-lfs/, 'a pointer of Git LFS', 'Run git lfs pull.'],
];
/* eslint-enable no-control-regex */

/** Each file of a source, and each in its archives. Their kind is known by their first bytes. */
export async function* contentsOf(owner: string, source: FileSource): AsyncGenerator<Content> {
  for await (const input of inputsOf(owner, source)) {
    yield* unpack(owner, input, { packed: 0, unpacked: 0 }, 0);
  }
}

async function* unpack(
  owner: string,
  given: Input,
  total: Expansion,
  depth: number,
): AsyncGenerator<Content> {
  const { name, relativePath } = given;
  // An inner archive's bytes were counted as the outer one's.
  const count = (packed: number, unpacked: number): void => {
    expand(total, depth === 0 ? packed : 0, unpacked);
  };
  let rest: AsyncIterator<Buffer> | undefined;
  try {
    checkLimit(depth, 'archiveDepth', {
      subject: 'It',
      unit: 'archives around it',
      advice: UNPACK,
    });
    const { head, all: chunks } = await peekLength(given.chunks, 512);
    rest = chunks[Symbol.asyncIterator]();
    const start = Buffer.concat(head).toString('latin1', 0, 512);
    const input = { ...given, chunks };

    if (start.startsWith('\x1f\x8b')) {
      const inner = { name, relativePath, chunks: inflate(chunks, 'gzip', count) };
      yield* unpack(owner, inner, total, depth + 1);
    } else if (start.startsWith('PK\x03\x04') || start.startsWith('PK\x05\x06')) {
      const members = await membersOf(await toSeekable(input), count);
      if (isWorkbook(members)) yield { kind: 'workbook', name, relativePath, members };
      else
        for (const inner of inputsIn(name, members)) yield* unpack(owner, inner, total, depth + 1);
    } else if (/^PAR1[^\w,;\t ]/.test(start)) {
      yield { kind: 'parquet', name, relativePath, bytes: await toSeekable(input) };
    } else {
      const [, kind, advice] = UNREADABLE.find(([pattern]) => pattern.test(start)) ?? [];
      if (kind) throw new Problem(`It is ${kind}. ${advice ?? ''}`);
      yield { kind: 'text', name, relativePath, chunks };
    }
  } catch (error) {
    throw reported(owner, given, error);
  } finally {
    await rest?.return?.();
  }
}

function isWorkbook(members: readonly Member[]): boolean {
  const has = (name: string): boolean => members.some(({ path }) => path === name);
  if (has('xl/workbook.bin') || (has('mimetype') && has('content.xml'))) {
    throw new Problem('It is an .xlsb or OpenDocument workbook. Save it as .xlsx or CSV.');
  }
  return has('xl/workbook.xml');
}

function* inputsIn(archive: string, members: Member[]): Generator<Input> {
  for (const { path, chunks } of members.sort((a, b) => compareNames(a.path, b.path))) {
    if (path.split('/').some((part) => part !== '.' && isIgnored(part))) continue;
    yield { name: `${path} in ${archive}`, relativePath: path, chunks: chunks() };
  }
}
