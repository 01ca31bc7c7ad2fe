import { entryOf } from '@synode/core/internal/utils';
import { kindOf } from '../payloads/field.ts';
import { isDecimalText } from '../payloads/numbers.ts';
import { epochUnitOf, isTimeText } from '../payloads/times.ts';
import { isHidden, kindOfKey } from '../privacy/keys.ts';
import { generalPattern } from '../privacy/patterns.ts';
import { mayKeep } from '../privacy/privacy.ts';
import { countBy, sum } from '../stats/counting.ts';
import { ksDistance, sharesOf, sorted, type Sorted, totalVariation } from '../stats/distances.ts';

/** A text is a category if either side has it this often. Any other counts by its kind. */
const CATEGORY_SHARE = 0.005;
const CATEGORY_COUNT = 5;
/** The classes whose values are also compared by size. */
const AMOUNTS = ['number', 'decimal text'];
const NO_IDS = { ids: new Set<string>() };

type Values = readonly unknown[];

/** The distance between the shares of types and categories, plus that between the amounts. */
export function compareValues(a: Values, b: Values, path: readonly string[]): number {
  if (a.length === 0 || b.length === 0) return 1;
  const classOf = classifier(a, b, path);
  const shares = sharesOf(countBy(a, classOf), countBy(b, classOf));
  const amounts = sum(shares, (share) => {
    const inBoth = AMOUNTS.includes(share.key) ? Math.min(share.a, share.b) : 0;
    const amountsOf = (values: Values): Sorted =>
      sorted(values.filter((value) => classOf(value) === share.key).map(Number));
    return inBoth > 0 ? inBoth * ksDistance(amountsOf(a), amountsOf(b)) : 0;
  });
  return Math.min(totalVariation(shares) + amounts, 1);
}

/** Values of one class count as equal. Times have one, since a run may have any dates. */
function classifier(a: Values, b: Values, path: readonly string[]): (value: unknown) => string {
  const keyKind = kindOfKey(path);
  const isId = isHidden(kindOfKey(path, true));
  const sides = [a, b].map((values) => ({
    counts: countBy(values, (value) => value),
    least: Math.max(CATEGORY_SHARE * values.length, Math.min(CATEGORY_COUNT, values.length)),
  }));
  const classOfText = (text: string): string => {
    if (isHidden(keyKind)) return 'string';
    if (isTimeText(text)) return 'time text';
    if (isDecimalText(text)) return 'decimal text';
    const isCommon = sides.some(({ counts, least }) => (counts.get(text) ?? 0) >= least);
    return isCommon && mayKeep(text, keyKind, NO_IDS) ? `"${text}` : generalPattern(text);
  };
  const known = new Map<string, string>();
  return (value) => {
    if (typeof value === 'string') return entryOf(known, value, () => classOfText(value));
    if (Array.isArray(value)) return `array of ${Math.min(value.length, 10)}`;
    if (value === undefined || typeof value === 'boolean') return String(value);
    if (typeof value === 'number' && (isId || epochUnitOf(value))) return 'id or time';
    return kindOf(value);
  };
}
