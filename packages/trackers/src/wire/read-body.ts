import { SynodeError } from '@synode/core/internal/diagnostics';
import { messageOf, show } from '@synode/core/internal/utils';

const MAX_MEGABYTES = 50;

/**
 * A request's body, unpacked, which leaves the request readable. Gzip is known by its first bytes,
 * since a beacon cannot set a header. Reading stops at the size limit, so memory stays bounded.
 */
export async function readBody(request: Request): Promise<Uint8Array<ArrayBuffer>> {
  const { body } = request.clone();
  if (!body) return new Uint8Array();
  const bytes = await readAll(body);
  const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
  const encoding = isGzip ? 'gzip' : request.headers.get('content-encoding')?.toLowerCase();
  if (!encoding || encoding === 'identity') return bytes;
  if (encoding !== 'gzip' && encoding !== 'deflate') {
    throw new SynodeError(`the body's encoding is ${show(encoding)}, not gzip or deflate`);
  }

  const { readable, writable } = new DecompressionStream(encoding);
  const writer = writable.getWriter();
  // The reader gets the same errors.
  Promise.all([writer.write(bytes), writer.close()]).catch(() => undefined);
  return readAll(readable).catch((cause: unknown) => {
    if (cause instanceof SynodeError) throw cause;
    const reason = messageOf((cause as Error).cause ?? cause);
    throw new SynodeError(`the body is not whole, valid ${encoding} (${reason})`, { cause });
  });
}

async function readAll(stream: ReadableStream<Uint8Array>): Promise<Uint8Array<ArrayBuffer>> {
  const reader = stream.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > MAX_MEGABYTES * 1024 * 1024) {
      // Not awaited: a clone's cancellation waits for that of the original.
      reader.cancel().catch(() => undefined);
      throw new SynodeError(`the body is over ${MAX_MEGABYTES} MB unpacked`);
    }
    chunks.push(next.value);
  }
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

/** A request's unpacked body as text. */
export async function readText(request: Request): Promise<string> {
  return decodeUtf8(await readBody(request), 'the body');
}

/** Throws where a lenient decoder would put U+FFFD into the user's payload. */
export function decodeUtf8(bytes: Uint8Array, subject: string): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new SynodeError(`${subject} is not UTF-8 text`, { cause });
  }
}
