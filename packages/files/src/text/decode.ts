import { Buffer, isAscii, isUtf8 } from 'node:buffer';
import { show } from '@synode/core/internal/utils';
import { peekLength } from '../bytes/input.ts';
import { Problem } from '../problem.ts';
import type { Warn } from '../reporter.ts';
import { countLineEnds } from './lines.ts';

/** How text starts, in Latin-1: with a byte order mark, or in UTF-16 with ASCII letters. */
const STARTS: [RegExp, string][] = [
  [/^\xff\xfe\0\0/, 'utf-32le'],
  [/^\0\0\xfe\xff/, 'utf-32be'],
  [/^(?:\xff\xfe|(?:[^\0]\0){2})/, 'utf-16le'],
  [/^(?:\xfe\xff|(?:\0[^\0]){2})/, 'utf-16be'],
];

/** Bytes that Windows-1252 does not have, the usual characters of UTF-8, and the kana of Shift JIS. */
const NOT_WINDOWS_1252 =
  /[\x81\x8d\x8f\x90\x9d]|[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\x84][\x80-\xbf]|(?:[\x82\x83][^]){2}/;
const ADVICE = "Save it as UTF-8, or pass encoding, such as 'windows-1251', 'gbk' or 'shift_jis'.";
const ASSUMED = { verb: 'read', noun: 'file', rest: ' as Windows-1252' };

type Chunks = AsyncIterable<Buffer>;

/** Text in the encoding that its first bytes show, else the given one, else UTF-8 or Windows-1252. */
export async function* decode(
  bytes: Chunks,
  given: string | undefined,
  warn: Warn,
): AsyncGenerator<string> {
  const { head, all } = await peekLength(bytes, 4);
  const start = Buffer.concat(head).toString('latin1', 0, 4);
  const isMarked = start.startsWith('\xef\xbb\xbf');
  const encoding = STARTS.find(([pattern]) => pattern.test(start))?.[1] ?? given;
  if (encoding !== undefined && !(isMarked && !/^utf-?8$/i.test(encoding))) {
    yield* decodeAs(all, encoding);
    return;
  }
  let isFirst = true;
  for await (const text of decodeUnknown(wholeCharacters(all), warn)) {
    yield isFirst && isMarked ? text.slice(1) : text;
    isFirst = false;
  }
}

/** iconv-lite, since Node's own decoder gets the euro sign of Windows-1252 wrong. */
async function decoderOf(
  encoding: string,
): Promise<ReturnType<typeof import('iconv-lite').getDecoder>> {
  const { default: iconv } = await import('iconv-lite');
  if (iconv.encodingExists(encoding)) return iconv.getDecoder(encoding);
  throw new Problem(`The encoding ${show(encoding)} is unknown. Pass one such as 'windows-1252'.`);
}

async function* decodeAs(bytes: Chunks, encoding: string): AsyncGenerator<string> {
  const decoder = await decoderOf(encoding);
  for await (const chunk of bytes) yield decoder.write(chunk);
  yield decoder.end() ?? '';
}

/** The choice waits for the first bytes that are not ASCII, which may come late. */
async function* decodeUnknown(bytes: Chunks, warn: Warn): AsyncGenerator<string> {
  let found: 'utf-8' | { write(chunk: Buffer): string } | undefined;
  let line = 1;
  for await (const chunk of bytes) {
    let text;
    if (isAscii(chunk)) {
      text = chunk.toString('latin1');
    } else if (typeof found !== 'object' && isUtf8(chunk)) {
      found = 'utf-8';
      text = chunk.toString();
    } else {
      const raw = chunk.toString('latin1');
      if (found === 'utf-8' || NOT_WINDOWS_1252.test(raw) || (!found && isOtherScript(raw))) {
        const [shown, sign] =
          found && found !== 'utf-8' ? [raw, NOT_WINDOWS_1252] : [chunk.toString(), /\ufffd/];
        throw problemAt(
          shown,
          sign,
          line,
          (part) =>
            `${part} shows that the file's encoding is mixed, or is neither UTF-8 nor Windows-1252. ${ADVICE}`,
        );
      }
      const isFirst = !found;
      found ??= await decoderOf('windows-1252');
      const decoded = (text = found.write(chunk));
      const describe = (part: string): string =>
        `It is not UTF-8. If ${part} is wrong, pass encoding.`;
      if (isFirst) warn(ASSUMED, () => problemAt(decoded, /[^\0-~]/, line, describe));
    }
    line += countLineEnds(text);
    yield text;
  }
}

/** Western text has a few accents in a word. Other scripts have whole words of such bytes. */
function isOtherScript(raw: string): boolean {
  const words = new Set(raw.match(/(?<![a-z])[\x80-\xff]+(?![a-z])/gi));
  const long = [...words].filter(({ length }) => length >= 4);
  return long.length > words.size / 2 && long.join('').length >= 8;
}

function problemAt(
  text: string,
  sign: RegExp,
  line: number,
  describe: (part: string) => string,
): Problem {
  const at = Math.max(0, text.search(sign));
  const before = text.slice(0, at);
  const part =
    before.slice(-12).replace(/^[^]*[\r\n]/, '') +
    text.slice(at, at + 12).replace(/[\r\n][^]*/, '');
  return new Problem(describe(show(part)), { line: line + countLineEnds(before) });
}

/** Holds back a chunk's last bytes while they may be a part of a UTF-8 character. */
async function* wholeCharacters(bytes: Chunks): AsyncGenerator<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const next of bytes) {
    const chunk = rest.length > 0 ? Buffer.concat([rest, next]) : next;
    const tail = chunk.toString('latin1', Math.max(0, chunk.length - 3));
    const end = chunk.length - (/[\xc0-\xff][\x80-\xbf]*$/.exec(tail)?.[0].length ?? 0);
    rest = chunk.subarray(end);
    if (end > 0) yield chunk.subarray(0, end);
  }
  if (rest.length > 0) yield rest;
}
