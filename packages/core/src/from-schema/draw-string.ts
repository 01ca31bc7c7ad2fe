import { drawFormat, drawTag, drawWord } from './draw-format.ts';
import { anchorsOf, drawPattern } from './draw-pattern.ts';
import { type Draw, inTurn } from './draw.ts';
import type { StringSpec } from './spec.ts';

/** What a refinement that rejects all words most often requires. Each is tried once, in order. */
const GUESSES: Partial<StringSpec>[] = [
  ...['datetime', 'date', 'url', 'email', 'uuid'].map((format) => ({ formats: [{ format }] })),
  { formats: [{ format: 'regex', pattern: /^[1-9]\d?$/ }] },
  { upperCase: true },
];
const FIRST_GUESS = 10;

/** Text in the spec's format, or else words such as `cedar-lark-c41f09a7`, cut or grown to fit. */
export function drawString(given: StringSpec, draw: Draw): string {
  const spec =
    given.formats.length > 0
      ? withOpenPatternsDrawn(given, draw)
      : { ...given, ...GUESSES[draw.attempt - FIRST_GUESS] };
  const { formats, prefix, infix, suffix } = spec;
  if (formats.length === 0) return drawWords(spec, draw);

  const text = cased(drawFormat(inTurn(formats, draw), draw, spec.min), spec);
  const missing = (text.includes(infix) ? '' : infix) + (text.endsWith(suffix) ? '' : suffix);
  if (text.startsWith(prefix) && missing === '') return text;
  // `@corp.test` makes an email of any words, while `.png` needs a URL before it.
  const isEvenRound = Math.floor(draw.attempt / formats.length) % 2 === 0;
  return isEvenRound ? drawWords(spec, draw) : text + missing;
}

/** A pattern such as `/^ord_/` describes only a part of the text, as `startsWith` does. */
function withOpenPatternsDrawn(given: StringSpec, draw: Draw): StringSpec {
  if (draw.wide) return given;
  const spec: StringSpec = { ...given, formats: [] };
  for (const format of given.formats) {
    const pattern = format.format === 'regex' ? format.pattern : undefined;
    const { start, end } = pattern ? anchorsOf(pattern) : { start: true, end: true };
    const part = start ? 'prefix' : end ? 'suffix' : 'infix';
    if (!pattern || (start && end)) spec.formats.push(format);
    else spec[part] += drawPattern(pattern, draw);
  }
  return spec;
}

function drawWords(spec: StringSpec, draw: Draw): string {
  const { prefix, infix, suffix } = spec;
  const fixed = prefix.length + infix.length + suffix.length;
  const least = draw.wide ? Math.max(spec.min, 1) + draw.random.int(0, 60) : spec.min;
  const most = draw.wide ? Math.min(least, spec.max) : spec.max;
  let words = `${drawWord(draw)}-${drawWord(draw)}-${drawTag(draw)}`;
  while (fixed + words.length < least) words += `-${drawWord(draw)}`;
  words = cased(words.slice(0, Math.max(0, most - fixed)), spec);
  return prefix + words.replace(/(?<=-)|$/, () => infix) + suffix;
}

const cased = (text: string, { upperCase }: StringSpec): string =>
  upperCase ? text.toUpperCase() : text;
