import { idText } from '@synode/core/internal/events';
import { type Choice, type Draw, fromPattern, oneOfTexts } from '../code/draws.ts';
import { patternsOf, prefixOf, type Shared } from '../privacy/patterns.ts';
import type { Pseudonyms } from '../privacy/pseudonyms.ts';
import { type KeyKind, kindOfKey } from '../privacy/sensitive.ts';
import { isSensitivePart, isSensitiveText, isUrl, partsOf } from '../privacy/urls.ts';
import { entryOf, sample, sum, type Tally, tallyBy } from '../stats/counting.ts';
import { percent } from '../stats/quantiles.ts';
import type { Cell } from './field.ts';

/** These bound the size of the source. */
const [MAX_CHOICES, MAX_PATTERNS, MAX_TEXT_LENGTH] = [100, 10, 500];
/** Patterns are found from about so many texts. */
const SAMPLE_SIZE = 2000;
/** A prefix is that of a kind of id, and not part of one, if so many values have it. */
const PREFIX_VALUES = 5;

export interface Privacy {
  readonly minUsers: number;
  readonly pseudonyms: Pseudonyms;
}

export interface LearnedTexts {
  readonly draw: Draw<string>;
  /** All that it can give, if those are real values and nothing is made up. */
  readonly categories: readonly string[] | undefined;
}

/**
 * A text that enough users had is kept, or gets a pseudonym if it is sensitive. Any other is made
 * up anew for each event, from a pattern.
 */
export function learnTexts(
  cells: readonly Cell<string>[],
  path: readonly string[],
  { minUsers, pseudonyms }: Privacy,
): LearnedTexts {
  const keyKind = cells.some(repeatsAnId) ? 'id' : kindOfKey(path);
  const tallies = tallyBy(cells, ({ value }) => value);
  const common = [...tallies]
    .filter(([text, { users }]) => users >= minUsers && text.length <= MAX_TEXT_LENGTH)
    .map(([text]) => text);
  const isSafe = (text: string): boolean =>
    text === '' || (keyKind === 'plain' && !isSensitiveText(text));
  const kept = new Map(
    common
      .slice(0, MAX_CHOICES)
      .filter(isSafe)
      .map((text) => [text, text]),
  );
  const categories = kept.size === tallies.size ? [...kept.keys()] : undefined;

  const sampleSize = Math.max(SAMPLE_SIZE, 20 * minUsers);
  const shared = sharedParts(categories ? [] : sample(cells, sampleSize), keyKind, minUsers);
  // A few pseudonyms among many ids would be all that is ever seen twice.
  for (const text of common.length <= MAX_CHOICES ? common : []) {
    const pseudonym = kept.get(text) ?? pseudonyms.of(text, patternsOf(text, shared)[0], tallies);
    if (pseudonym !== undefined) kept.set(text, pseudonym);
  }

  const counts = new Map<string, number>();
  const add = (text: string, count: number): unknown =>
    counts.set(text, (counts.get(text) ?? 0) + count);
  for (const [text, { count }] of tallies) if (kept.has(text)) add(kept.get(text) as string, count);
  const rest = cells.filter(({ value }) => !kept.has(value));
  const patterns = commonPatterns(sample(rest, sampleSize), shared, minUsers);
  const inPatterns = sum(patterns, ([, count]) => count);
  for (const [pattern, count] of patterns) add(pattern, (count * rest.length) / inPatterns);

  const draw = oneOfTexts([...counts].map(([text, count]) => [text, percent(count, cells.length)]));
  return { draw: patterns.length > 0 ? fromPattern(draw) : draw, categories };
}

/** A short id, such as "1", is too likely to be equal by chance. */
function repeatsAnId({ value, entry: { event } }: Cell<string>): boolean {
  const isValue = (id: unknown): boolean => idText(id) === value;
  return (
    value.length > 3 &&
    (isValue(event.groupId) || isValue(event.userId) || isValue(event.anonymousId))
  );
}

function sharedParts(cells: readonly Cell<string>[], keyKind: KeyKind, minUsers: number): Shared {
  if (keyKind === 'private') return { hasPrefix: () => false, hasPart: () => false };
  const prefixes = tallyBy(cells, ({ value }) => prefixOf(value));
  const distinct = Array.from(new Set(cells.map(({ value }) => value)), (value) => ({
    value,
    user: 0,
  }));
  const valuesWith = tallyBy(distinct, ({ value }) => prefixOf(value));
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
      isCommon(prefixes.get(prefix)) && (valuesWith.get(prefix)?.count ?? 0) >= PREFIX_VALUES,
    hasPart: (part) =>
      isCommon(parts.get(part.text)) &&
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
  let left = cells.map(({ value, user }) => ({
    user,
    patterns: entryOf(known, value, () => patternsOf(value, shared)),
  }));
  for (let level = 0; left.length > 0; level++) {
    const tallies = [...tallyBy(left, ({ patterns }) => patterns[level] as string)];
    const common = new Set(
      tallies
        .filter(([, { users }]) => users >= minUsers)
        .slice(0, Math.max(MAX_PATTERNS - counts.size, 0))
        .map(([pattern]) => pattern),
    );
    left = left.filter(({ patterns }) => {
      const pattern = patterns[level] as string;
      const settles = common.has(pattern) || counts.has(pattern) || level === patterns.length - 1;
      if (settles) counts.set(pattern, (counts.get(pattern) ?? 0) + 1);
      return !settles;
    });
  }
  return [...counts].sort(([, a], [, b]) => b - a);
}
