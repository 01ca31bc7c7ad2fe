import type { Buffer } from 'node:buffer';
import { once } from 'node:events';
import { crc32 } from 'node:zlib';
import type { Entry } from 'yauzl';
import { Problem } from '../problem.ts';
import { damaged, inflate } from './inflate.ts';
import { chunksOf, type Seekable } from './input.ts';

/** A file in a zip archive. */
export interface Member {
  readonly path: string;
  /** Unpacked. Reading fails as soon as it gives more. */
  readonly size: number;
  readonly chunks: () => AsyncIterable<Buffer>;
}

const [STORED, DEFLATED] = [0, 8];

/** The files of a zip archive. `count` is that of `inflate`. */
export async function membersOf(
  bytes: Seekable,
  count: (packed: number, unpacked: number) => void,
): Promise<Member[]> {
  const { default: yauzl } = await import('yauzl');
  // yauzl only finds the members. Its own streams wait on timers, which a test may have faked.
  class Reader extends yauzl.RandomAccessReader {
    override read(
      ...[buffer, offset, length, position, done]: Parameters<
        InstanceType<typeof yauzl.RandomAccessReader>['read']
      >
    ): void {
      bytes.read(position, position + length).then((found) => {
        done(found.copy(buffer, offset) === length ? null : new Error('unexpected end of file'));
      }, done);
    }
  }

  try {
    const options = { lazyEntries: true, autoClose: false };
    const zip = await yauzl.fromRandomAccessReaderPromise(new Reader(), bytes.size, options);
    const members: Member[] = [];
    for (let index = 0; index < zip.entryCount; index++) {
      const next = once(zip, 'entry');
      zip.readEntry();
      const [entry] = (await next) as [Entry];
      if (entry.fileName.endsWith('/')) continue;
      const { fileDataStart: start } = await zip.readLocalFileHeaderPromise(entry, {
        minimal: true,
      });
      const chunks = (): AsyncIterable<Buffer> =>
        contentOf(entry, chunksOf(bytes, start, start + entry.compressedSize), count);
      members.push({ path: entry.fileName, size: entry.uncompressedSize, chunks });
    }
    return members;
  } catch (cause) {
    throw damaged('zip file', cause);
  }
}

async function* contentOf(
  entry: Entry,
  packed: AsyncIterable<Buffer>,
  count: (packed: number, unpacked: number) => void,
): AsyncGenerator<Buffer> {
  const method = entry.compressionMethod;
  if (entry.isEncrypted() || (method !== STORED && method !== DEFLATED)) {
    const reason = entry.isEncrypted()
      ? 'has a password'
      : `uses zip's compression method ${method}`;
    throw new Problem(`It ${reason}. Unpack it first.`);
  }
  let [size, checksum] = [0, 0];
  for await (const chunk of method === STORED ? packed : inflate(packed, 'zip', count)) {
    if (method === STORED) count(chunk.length, chunk.length);
    if ((size += chunk.length) > entry.uncompressedSize) break;
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (size !== entry.uncompressedSize || checksum !== entry.crc32) {
    throw damaged('zip file', 'its size or checksum is wrong');
  }
}
