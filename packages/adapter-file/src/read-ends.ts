import { closeSync, openSync, readSync, statSync } from 'node:fs';

/** The first and the last bytes of a file. */
export interface FileEnds {
  readonly head: Buffer;
  readonly tail: Buffer;
  readonly size: number;
}

/** Up to `length` bytes from each end. A missing or empty file, or a device, has none. */
export function readEnds(path: string, length: number): FileEnds | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size === 0) return undefined;
  const { size } = stats;
  const head = Buffer.alloc(Math.min(length, size));
  const tail = Buffer.alloc(head.length);
  const fd = openSync(path, 'r');
  try {
    readSync(fd, head, { position: 0 });
    readSync(fd, tail, { position: size - tail.length });
  } finally {
    closeSync(fd);
  }
  return { head, tail, size };
}
