import type { Buffer } from 'node:buffer';
import { pipeline } from 'node:stream';
import { createGunzip, createInflateRaw } from 'node:zlib';
import { checkLimit, LIMITS } from '../limits.ts';
import { Problem, reasonOf } from '../problem.ts';

/** How many bytes of one file have been unpacked to how many, through all the archives in it. */
export interface Expansion {
  packed: number;
  unpacked: number;
}

/** Counts unpacked bytes, and throws when they are too many for the packed ones. */
export function expand(total: Expansion, packed: number, unpacked: number): void {
  total.packed += packed;
  total.unpacked += unpacked;
  if (total.unpacked <= LIMITS.freelyUnpackedBytes) return;
  checkLimit(total.unpacked / total.packed, 'compressionRatio', {
    ...{ subject: 'Unpacked, it', unit: 'times its packed size' },
    advice: 'If that is right, unpack it first.',
  });
}

/** Unpacks as the result is read. `count` gets the size of each step. */
export async function* inflate(
  chunks: AsyncIterable<Buffer>,
  format: 'gzip' | 'zip',
  count: (packed: number, unpacked: number) => void,
): AsyncGenerator<Buffer> {
  const inflater = (format === 'gzip' ? createGunzip : createInflateRaw)({ chunkSize: 64 * 1024 });
  // An error of either end is thrown by the loop below.
  pipeline(chunks, inflater, () => undefined);
  let counted = 0;
  try {
    for await (const chunk of inflater as AsyncIterable<Buffer>) {
      count(inflater.bytesWritten - counted, chunk.length);
      counted = inflater.bytesWritten;
      yield chunk;
    }
  } catch (cause) {
    throw cause instanceof Problem ? cause : damaged(`${format} file`, cause);
  }
}

/** The problem of a file that a library could not read. */
export function damaged(kind: string, cause: unknown): Problem {
  if (cause instanceof Problem) return cause;
  return new Problem(
    `This ${kind} is damaged or cut short (${reasonOf(cause)}). Export or download it again.`,
    { cause },
  );
}
