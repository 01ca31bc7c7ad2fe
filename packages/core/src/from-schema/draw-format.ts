import { drawDate } from './draw-number.ts';
import { drawPattern } from './draw-pattern.ts';
import type { Draw } from './draw.ts';
import type { Format } from './spec.ts';

// Seeds pick from this list by position, so it can never change.
const WORDS = (
  'amber aspen birch brook cedar cliff cloud coral delta dune ember fern field flint frost grove ' +
  'hazel heron iris lake lark maple moss oak olive otter pearl pine reef river stone wren'
).split(' ');

export const drawWord = ({ random }: Draw): string => random.pick(WORDS);

/**
 * Enough digits that two texts are seldom alike. They start with a letter, and never spell `dec` or
 * `feb`, because `Date.parse` takes a month or a bare number after any words as a date.
 */
export const drawTag = ({ random }: Draw): string =>
  random.int(0xa000_0000, 0xcfff_ffff).toString(16);

/** The part of a format that varies. A wide draw makes it any length, to meet a limit on the whole. */
function drawName(draw: Draw): string {
  const [word, tag] = [drawWord(draw), drawTag(draw)];
  if (!draw.wide) return `${word}-${tag}`;
  const length = draw.random.int(1, draw.random.pick([8, 100]));
  return word.padEnd(length, tag).slice(0, length);
}

/** Our own patterns, since Zod's change between releases. Addresses are those reserved for examples. */
const FORMATS: Record<string, RegExp | ((draw: Draw, format: Format) => string)> = {
  base64: (draw) => btoa(drawName(draw)),
  base64url: (draw) => base64url(drawName(draw)),
  cidrv4: /192\.0\.2\.0\/2[4-9]/,
  cidrv6: /2001:db8:[1-9a-f][\da-f]{3}::\/48/,
  credit_card: /4242424242424242|5555555555554444|378282246310005/,
  cuid: /c[\da-z]{24}/,
  cuid2: /[a-z][\da-z]{23}/,
  currency_code: /USD|EUR|GBP|JPY|CAD|AUD/,
  date: (draw) => drawDate(draw).toISOString().slice(0, 10),
  datetime: (draw, format) => `${drawTime(draw, format)}Z`,
  duration: /PT[1-9]M[1-5]\dS/,
  e164: /\+1[2-9]0[2-9]55501\d\d/,
  email: (draw) => `${drawName(draw)}@example.com`,
  emoji: /[😀-😏]/u,
  guid: ({ random }) => random.uuid(),
  hex: /[\da-f]{16}/,
  hostname: (draw) => `${drawName(draw)}.example.com`,
  iban: /GB82WEST12345698765432|DE89370400440532013000/,
  ipv4: /192\.0\.2\.1?[1-9]\d/,
  ipv6: /2001:db8::[1-9a-f][\da-f]{3}/,
  jwt: (draw, { alg = 'HS256' }) =>
    [{ alg, typ: 'JWT' }, { sub: drawName(draw) }, 'unsigned']
      .map((part) => base64url(JSON.stringify(part)))
      .join('.'),
  ksuid: /[12][\dA-Za-z]{26}/,
  mac: /02(:[\da-f]{2}){5}/,
  nanoid: /[\w-]{21}/,
  time: (draw, format) => drawTime(draw, format).slice('2026-01-01T'.length),
  ulid: /01[\dA-HJKMNP-TV-Z]{24}/,
  url: (draw, { protocol, hostname }) =>
    `${fit('https', protocol, draw)}://${fit('example.com', hostname, draw)}/${drawName(draw)}`,
  uuid: ({ random }, { version = 'v4' }) =>
    random.uuid().replace(/(?<=^.{14})./, version.slice('v'.length)),
  xid: /[\da-v]{20}/,
};

/** Text in a named format, or from the pattern of one that we do not know. */
export function drawFormat(format: Format, draw: Draw, minLength: number): string {
  const known = Object.hasOwn(FORMATS, format.format) ? FORMATS[format.format] : undefined;
  if (!known) return format.pattern ? drawPattern(format.pattern, draw, minLength) : drawWord(draw);
  const text = typeof known === 'function' ? known(draw, format) : drawPattern(known, draw);
  return fit(text, format.pattern, draw);
}

/** The text if the pattern allows it, else one drawn from the pattern. */
function fit(text: string, pattern: RegExp | undefined, draw: Draw): string {
  return !pattern || text.search(pattern) >= 0 ? text : drawPattern(pattern, draw);
}

function drawTime(draw: Draw, format: Format): string {
  const precision = format.precision ?? 3;
  const text = drawDate(draw).toISOString().slice(0, -'Z'.length);
  if (precision < 0) return text.slice(0, -':00.000'.length);
  const length = '2026-01-01T00:00:00'.length + (precision && precision + 1);
  return text.padEnd(length, '0').slice(0, length);
}

function base64url(text: string): string {
  return btoa(text).replaceAll('=', '').replaceAll('+', '-').replaceAll('/', '_');
}
