import { SynodeError } from '@synode/core/internal/diagnostics';
import { messageOf, show } from '@synode/core/internal/utils';
import { decodeUtf8 } from './read-body.ts';

export function parseJson(text: string, subject = 'the body'): unknown {
  if (text === '') throw new SynodeError(`${subject} is empty`);
  try {
    return JSON.parse(text);
  } catch (cause) {
    const start = show(text.slice(0, 80), 60);
    throw new SynodeError(`${subject} is not JSON (${messageOf(cause)}). It starts ${start}`, {
      cause,
    });
  }
}

/** JSON or JSON Lines, as it is or in either alphabet of base64. */
export function parseJsonOrBase64(text: string, subject: string): unknown {
  const json = /^\s*[[{]/.test(text) ? text : decodeBase64(text, subject);
  // In one JSON value, a comma would come between two objects.
  if (!/\}[ \t\r]*\n\s*\{/.test(json)) return parseJson(json, subject);
  return json
    .split('\n')
    .flatMap((line, index) =>
      line.trim() === '' ? [] : [parseJson(line, `line ${index + 1} of ${subject}`)],
    );
}

function decodeBase64(text: string, subject: string): string {
  let binary: string;
  try {
    // A plus that was not escaped in a form arrives as a space.
    binary = atob(text.replace(/[- ]/g, '+').replaceAll('_', '/'));
  } catch (cause) {
    const start = show(text.slice(0, 80), 60);
    throw new SynodeError(`${subject} is neither JSON nor base64. It starts ${start}`, { cause });
  }
  binary = binary.replace(/\xed[\xa0-\xbf][\x80-\xbf]/g, escapeSurrogate);
  const bytes = new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
  return decodeUtf8(bytes, subject);
}

/** Some SDKs encode each half of an emoji on its own (CESU-8). As JSON escapes, the halves rejoin. */
function escapeSurrogate(bytes: string): string {
  const unit = 0xd000 | ((bytes.charCodeAt(1) & 0x3f) << 6) | (bytes.charCodeAt(2) & 0x3f);
  return `\\u${unit.toString(16)}`;
}
