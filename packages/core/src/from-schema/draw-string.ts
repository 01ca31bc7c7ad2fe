import { drawFormat, drawWord } from './draw-format.ts';
import { inTurn, type Draw } from './draw.ts';
import type { StringSpec } from './spec.ts';

/** Text in the spec's format, or else words such as `cedar-lark-482`, cut or grown to fit. */
export function drawString(spec: StringSpec, draw: Draw): string {
  const { formats, prefix, infix, suffix } = spec;
  const cased = (text: string): string => (spec.upperCase ? text.toUpperCase() : text);

  if (formats.length > 0) {
    const text = cased(drawFormat(inTurn(formats, draw), draw, spec.min));
    const fits = text.startsWith(prefix) && text.includes(infix) && text.endsWith(suffix);
    // Otherwise the affixes may make the format, as `@corp.test` makes an email of any word.
    if (fits || draw.wide) return text;
  }

  const fixed = prefix.length + infix.length + suffix.length;
  const least = draw.wide ? spec.min + draw.random.int(0, 60) : spec.min;
  let words = `${drawWord(draw)}-${drawWord(draw)}-${draw.random.int(0, 999)}`;
  while (fixed + words.length < least) words += `-${drawWord(draw)}`;
  const most = draw.wide ? Math.min(least, spec.max) : spec.max;
  words = cased(words.slice(0, Math.max(0, most - fixed)));
  if (infix === '') return prefix + words + suffix;
  return prefix + words.replace(/-|$/, () => infix) + suffix;
}
