// Turns a text into patterns for `madeUp`, which have its shape and not its content.
import type { Alphabet } from '../code/helpers.ts';
import { EMAIL, IP_V4, looksPrivate, UUID } from './sensitive.ts';
import { isUrl, partsOf, type UrlPart } from './urls.ts';

/** A longer text has no shape that others share. */
const MAX_LENGTH = 200;

const run = (alphabet: Alphabet, length: number): string =>
  `{${alphabet}:${Math.min(length, MAX_LENGTH)}}`;

const WORD = run('lower', 8);
const HOST = `${WORD}.example.com`;
const ADDRESS = `${WORD}@example.com`;

/** What may stay in a pattern, since many users had it. */
export interface Shared {
  readonly hasPrefix: (prefix: string) => boolean;
  readonly hasPart: (part: UrlPart) => boolean;
}

/** The letters before the number in an id, such as `ORD-` in `ORD-10422`. */
export const prefixOf = (text: string): string =>
  /^[a-z]{1,12}(?:[-_: ](?=.*\d)|(?=\d+$))/i.exec(text.slice(0, MAX_LENGTH))?.[0] ?? '';

/** From the closest to the most general. The last says nothing of the text but its kind. */
export function patternsOf(text: string, shared: Shared): [...string[], string] {
  if (isUrl(text)) return urlPatterns(text, shared);
  const general = generalPattern(text);
  if (text.length > MAX_LENGTH || UUID.test(text) || EMAIL.test(text) || IP_V4.test(text))
    return [general];
  const prefix = shared.hasPrefix(prefixOf(text)) ? prefixOf(text) : '';
  const rest = text.slice(prefix.length);
  const exact =
    prefix + (UUID.test(rest) ? '{uuid}' : rest.replace(/[^ -/:-@[-`{-~]+/g, shapeOfWord));
  return /^[\w+/=.-]{16,}$/.test(rest)
    ? [exact, prefix + run('mixed', rest.length), general]
    : [exact, general];
}

/** The kind of a text, as a pattern. */
export function generalPattern(text: string): string {
  if (isUrl(text)) return text.startsWith('/') ? `/${WORD}` : `https://example.com/${WORD}`;
  if (UUID.test(text)) return '{uuid}';
  if (EMAIL.test(text)) return ADDRESS;
  if (IP_V4.test(text)) return `192.0.2.1${run('digits', 2)}`;
  if (/^[\d\s().+-]+$/.test(text)) return run('digits', 8);
  if (/\s/.test(text)) return `${run('upper', 1)}${run('lower', 5)} ${WORD}`;
  return /\d/.test(text) ? run('mixed', 12) : WORD;
}

function shapeOfWord(word: string): string {
  const { length } = word;
  if (/^\d+$/.test(word)) return run('digits', length);
  if (/^[\da-f]{8,}$/.test(word)) return run('hex', length);
  if (/^\p{Lu}+$/u.test(word)) return run('upper', length);
  if (/^\p{Lu}[^\p{Lu}\d]+$/u.test(word)) return run('upper', 1) + run('lower', length - 1);
  if (!/[\p{Lu}\d]/u.test(word)) return run('lower', length);
  return /^\D+\d+$/.test(word) ? word.replace(/\D+|\d+/g, shapeOfWord) : run('mixed', length);
}

function urlPatterns(url: string, { hasPart }: Shared): [...string[], string] {
  const parts = partsOf(url);
  const upTo = (isEnd: (part: UrlPart) => boolean): UrlPart[] => {
    const end = parts.findIndex(isEnd);
    return end === -1 ? parts : parts.slice(0, end);
  };
  const toPattern = (some: readonly UrlPart[], mayKeep = hasPart, ending = ''): string[] => {
    const kept = some.map((part) => part.role === 'scheme' || part.text === '' || mayKeep(part));
    const join = (hide: (part: UrlPart) => string): string =>
      some.map((part, index) => (kept[index] ? part.before + part.text : hide(part))).join('');
    // Each part may be harmless while they are not together.
    if (looksPrivate(join(() => '/'))) return [];
    return [join((part) => part.before + shapeOfPart(part)) + ending];
  };
  return [
    ...toPattern(parts),
    ...toPattern(parts, (part) => part.role !== 'value' && hasPart(part)),
    ...toPattern(upTo(({ before }) => /[?#]/.test(before))),
    ...toPattern(
      upTo(({ role }) => role !== 'scheme' && role !== 'host'),
      hasPart,
      `/${WORD}`,
    ),
    generalPattern(url),
  ];
}

/** Words have one shape whatever their length, so that URLs of one route share a pattern. */
function shapeOfPart({ text, role }: UrlPart): string {
  if (role === 'host') return HOST;
  if (UUID.test(text)) return '{uuid}';
  if (/^(?:\d+|[\da-f]{8,})$/.test(text)) return shapeOfWord(text);
  if (/@|%40/.test(text.slice(1))) return ADDRESS.replace('@', '%40');
  return /\d/.test(text) ? run('mixed', 12) : WORD;
}
