import { entryOf } from '@synode/core/internal/utils';
import { type Choice, type Draw, fromPattern, markMadeUp, oneOfTexts } from '../code/draws.ts';
import { type KeyKind, kindOfKey } from '../privacy/keys.ts';
import { patternsOf, prefixOf, type Shared } from '../privacy/patterns.ts';
import { mayKeep, type Privacy } from '../privacy/privacy.ts';
import { isSensitivePart, isUrl, partsOf } from '../privacy/urls.ts';
import { addTo, countBy, sample, sum, type Tally, tallyBy } from '../stats/counting.ts';
import { percent } from '../stats/quantiles.ts';
import type { Cell } from './field.ts';

/** These bound the size of the source. */
const [MAX_CHOICES, MAX_PATTERNS, MAX_TEXT_LENGTH] = [100, 10, 500];
/** Up to so many common texts get a pseudonym each, whatever they are. */
const FEW = 3;
/** Patterns are found from about so many texts. */
const SAMPLE_SIZE = 2000;
/** A prefix is that of a kind of id, and not part of one, if so many values have it. */
const PREFIX_VALUES = 5;

export interface LearnedTexts {
  readonly draw: Draw<string>;
  /** All that it can give, if those are real values and nothing is made up. */
  readonly categories?: readonly string[];
}

/**
 * A text that enough users had is kept, or gets a pseudonym if it is sensitive. Any other is made
 * up anew for each event, from a pattern.
 */
export function learnTexts(
  cells: readonly Cell<string>[],
  path: readonly string[],
  privacy: Privacy,
): LearnedTexts {
  const { minUsers, pseudonyms } = privacy;
  const keyKind = kindOfKey(path);
  const tallies = tallyBy(cells, ({ value }) => value);
  const common = [...tallies]
    .filter(([text, { users }]) => users >= minUsers && text.length <= MAX_TEXT_LENGTH)
    .map(([text]) => text);
  const marked = new Set(cells.filter(({ isPrivate }) => isPrivate).map(({ value }) => value));
  const isSafe = (text: string): boolean =>
    mayKeep(text, marked.has(text) ? 'private' : keyKind, privacy);
  const kept = new Map(
    common
      .slice(0, MAX_CHOICES)
      .filter(isSafe)
      .map((text) => [text, text]),
  );
  const weighted = (counts: Iterable<readonly [string, number]>): Draw<string> =>
    oneOfTexts(Array.from(counts, ([text, count]) => [text, percent(count, cells.length)]));
  if (kept.size === tallies.size) {
    return {
      draw: weighted(Array.from(tallies, ([text, { count }]) => [text, count] as const)),
      categories: [...kept.keys()],
    };
  }

  const sampleSize = Math.max(SAMPLE_SIZE, 20 * minUsers);
  const shared = sharedParts(
    sample(cells, sampleSize).filter(({ isPrivate }) => !isPrivate),
    keyKind,
    privacy,
  );
  const replaced = common.filter((text) => !kept.has(text));
  // Tests join on a product's id, so each gets a pseudonym. For many URLs or addresses, a pattern is enough.
  const isId = keyKind !== 'private' && marked.size === 0 && !replaced.some(isUrl);
  const getsPseudonyms = common.length <= MAX_CHOICES && (isId || replaced.length <= FEW);
  for (const text of getsPseudonyms ? replaced : []) {
    const pseudonym = pseudonyms.of(text, patternsOf(text, shared)[0], tallies);
    if (pseudonym !== undefined) kept.set(text, pseudonym);
  }

  const counts = new Map<string, number>();
  for (const [text, { count }] of tallies)
    if (kept.has(text)) addTo(counts, kept.get(text) as string, count);
  const rest = cells.filter(({ value }) => !kept.has(value));
  const patterns = commonPatterns(sample(rest, sampleSize), shared, minUsers);
  const inPatterns = sum(patterns, ([, count]) => count);
  for (const [pattern, count] of patterns)
    addTo(counts, pattern, (count * rest.length) / inPatterns);

  const draw = patterns.length > 0 ? fromPattern(weighted(counts)) : weighted(counts);
  return { draw: replaced.some((text) => kept.has(text)) ? markMadeUp(draw) : draw };
}

function sharedParts(
  cells: readonly Cell<string>[],
  keyKind: KeyKind,
  { minUsers, ids }: Privacy,
): Shared {
  if (keyKind === 'private') return { hasPrefix: () => false, hasPart: () => false };
  const prefixes = tallyBy(cells, ({ value }) => prefixOf(value));
  const valuesWith = countBy(new Set(cells.map(({ value }) => value)), prefixOf);
  const parts = tallyBy(
    cells.flatMap(({ value, user }) =>
      isUrl(value) ? partsOf(value).map(({ text }) => ({ text, user })) : [],
    ),
    ({ text }) => text,
  );
  const isCommon = (tally: Tally | undefined): boolean => (tally?.users ?? 0) >= minUsers;
  const verdicts = new Map<string, boolean>();
  return {
    hasPrefix: (prefix) =>
      isCommon(prefixes.get(prefix)) && (valuesWith.get(prefix) ?? 0) >= PREFIX_VALUES,
    hasPart: (part) =>
      isCommon(parts.get(part.text)) &&
      !ids.has(part.text) &&
      entryOf(verdicts, `${part.role} ${part.previous} ${part.text}`, () => !isSensitivePart(part)),
  };
}

/** Each text counts under the closest of its patterns that enough users had. */
function commonPatterns(
  cells: readonly Cell<string>[],
  shared: Shared,
  minUsers: number,
): Choice<string>[] {
  const counts = new Map<string, number>();
  const known = new Map<string, string[]>();
  const all = cells.map(({ value, user }) => ({
    user,
    patterns: entryOf(known, value, () => patternsOf(value, shared)),
  }));
  for (let level = 0, left = all; left.length > 0; level++) {
    const tallies = tallyBy(all, ({ patterns }) => patterns[level]);
    const common = new Set(
      [...tallyBy(left, ({ patterns }) => patterns[level]).keys()]
        .filter((pattern) => (tallies.get(pattern)?.users ?? 0) >= minUsers)
        .slice(0, Math.max(MAX_PATTERNS - counts.size, 0)),
    );
    left = left.filter(({ patterns }) => {
      const pattern = patterns[level] as string;
      const settles = common.has(pattern) || counts.has(pattern) || level === patterns.length - 1;
      if (settles) addTo(counts, pattern);
      return !settles;
    });
  }
  return [...counts].sort(([, a], [, b]) => b - a);
}
