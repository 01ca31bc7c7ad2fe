import { SynodeError } from '@synode/core/internal';
import { readBody } from './read-body.ts';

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
