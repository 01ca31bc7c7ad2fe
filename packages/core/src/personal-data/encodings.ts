// Undoes the encodings that data has on its way to a vendor. Bytes are held as a string with one
// character for each, since Jest's jsdom has no TextEncoder or TextDecoder.

const ESCAPE = /(?:%[\da-f]{2}){1,1000}|\\u[\da-f]{4}|\\["\\/nrt]|&#\d{1,6};|&#x[\da-f]{1,5};/gi;
const CONTROL_ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

/** `text` without one level of URL, JSON and numeric HTML escapes. */
export function unescapeText(text: string): string {
  return text.replace(ESCAPE, (escape) => {
    if (escape.startsWith('%')) return decodePercents(escape);
    if (escape.startsWith('&')) {
      return String.fromCodePoint(Number(`0${escape.slice(2, -1)}`));
    }
    if (escape.length > 2) return String.fromCharCode(parseInt(escape.slice(2), 16));
    return CONTROL_ESCAPES[escape.charAt(1)] ?? escape.charAt(1);
  });
}

function decodePercents(escapes: string): string {
  const bytes = percentsToBytes(escapes);
  // What is not UTF-8 is taken to be Latin-1.
  return bytes.replace(MULTI_BYTE, (sequence) => decodeSequence(sequence) ?? sequence);
}

function percentsToBytes(text: string): string {
  return text.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
}

const MULTI_BYTE =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

function decodeSequence(bytes: string): string | undefined {
  if (bytes.length === 1) return undefined;
  try {
    return decodeURIComponent(
      bytes.replace(/./gs, (byte) => `%${byte.charCodeAt(0).toString(16)}`),
    );
  } catch {
    return undefined;
  }
}

/** The UTF-8 bytes of `text`. */
export function utf8Of(text: string): string {
  return percentsToBytes(encodeURIComponent(text.replace(/[\ud800-\udfff]/gu, '\ufffd')));
}

/** Base64 in its standard alphabet, where `text` may have the URL-safe one. */
export function toStandardBase64(text: string): string {
  return text.replaceAll('-', '+').replaceAll('_', '/');
}

/** `text` without the line breaks that MIME and PEM put in base64. */
export function unwrapBase64(text: string): string {
  return text.replace(/\r?\n(?<=[A-Za-z\d+/]{60}\r?\n)/g, '');
}

// With `{8,}`, V8 runs out of stack on a run of some megabytes.
const BASE64 = /(?=[\w+/-]{8})[\w+/-]+/g;
/** A shorter run of text is too likely to be there by chance. */
const MIN_TEXT = 16;
/* eslint-disable no-control-regex -- These tell text from binary data. */
const CONTROL = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f]/;
const GZIP = /^(?:\x1f[\x8b\ufffd]\x08|H4sI[\w+/-]{20})/;
/* eslint-enable no-control-regex */

/** The texts that `text` holds in base64. One may start anywhere, as after a path or a prefix. */
export function textsInBase64(text: string): string[] {
  const texts: string[] = [];
  // Text in base64 has capitals, and most ids and names have none.
  for (const run of text.match(BASE64)?.filter((one) => /[A-Z]/.test(one)) ?? []) {
    const standard = toStandardBase64(run);
    for (let offset = 0; offset < 4; offset++) {
      const part = standard.slice(offset);
      const bytes = atob(part.length % 4 === 1 ? part.slice(0, -1) : part);
      const isWhole = (piece: string): boolean => offset === 0 && utf8Of(piece) === bytes;
      const pieces = bytes
        .split(CONTROL)
        .filter(({ length }) => length >= MIN_TEXT || length === bytes.length)
        .flatMap((one) => one.replace(MULTI_BYTE, (it) => decodeSequence(it) ?? '\0').split('\0'));
      for (const piece of pieces) if (piece.length >= MIN_TEXT || isWhole(piece)) texts.push(piece);
    }
  }
  return texts;
}

/** Whether `text` is compressed or binary data, which may hold anything. */
export function isUnreadable(text: string): boolean {
  return GZIP.test(text) || (text.includes('\ufffd') && CONTROL.test(text));
}

/** The object or array that `text` is, if it is JSON. */
export function parseStructure(text: string): object | undefined {
  if (!/^\s*[[{]/.test(text)) return undefined;
  try {
    return JSON.parse(text) as object;
  } catch {
    return undefined;
  }
}

/** A parameter of a URL or a form, still encoded. With no name, it is the text around them. */
export interface Parameter {
  readonly name?: string;
  readonly value: string;
}

/** The parts of `text`, if it is a form or a URL with parameters. */
export function parseParameters(text: string): Parameter[] | undefined {
  if (!text.includes('=') || /\s/.test(text)) return undefined;
  const parts = text.split(/\?|&(?!#)|(?<!&)#/).map((part): Parameter => {
    const name = /^[\w.$%[\]-]+(?==[^=])/.exec(part)?.[0];
    return name === undefined ? { value: part } : { name, value: part.slice(name.length + 1) };
  });
  return parts.some(({ name }) => name !== undefined) ? parts : undefined;
}
