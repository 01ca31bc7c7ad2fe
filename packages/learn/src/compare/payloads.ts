import { isPlainObject } from '@synode/core/internal/utils';
import type { Entry, Log } from '../log/read-log.ts';
import { kindOf } from '../payloads/field.ts';
import { generalPattern } from '../privacy/patterns.ts';
import { idKeys, kindOfKey } from '../privacy/sensitive.ts';
import { isSensitiveText } from '../privacy/urls.ts';
import { countBy, entryOf, sample, sum } from '../stats/counting.ts';
import { ksDistance, sharesOf, sorted, totalVariation } from '../stats/distances.ts';
import { type Measure, weightedMean } from './measure.ts';

const SAMPLE_SIZE = 20_000;
const MAX_DEPTH = 8;
/** A text is a category if it has this share of a field on either side. Any other counts by its kind. */
const CATEGORY_SHARE = 0.005;
const CATEGORY_COUNT = 5;

/** How far apart the values of one field are. */
export interface FieldDistance {
  readonly event: string;
  /** A path in the payload, such as `items[].price`. */
  readonly field: string;
  readonly distance: number;
}

/** The same place on both sides. A field that is absent is `undefined`. */
type Sides = readonly [real: readonly unknown[], generated: readonly unknown[]];

/** The mean over every field that either side has. */
export function comparePayloads(real: Log, generated: Log): Measure<FieldDistance> {
  const fields = [...new Set([...real.names.keys(), ...generated.names.keys()])].flatMap(
    (event) => {
      const [ofA = [], ofB = []] = [real, generated].map(({ names }) => names.get(event)?.entries);
      const payloadsOf = (entries: readonly Entry[]): unknown[] =>
        sample(entries, SAMPLE_SIZE).map(({ payload }) => payload);
      const weight = ofA.length / real.events + ofB.length / generated.events;
      return compareInside([payloadsOf(ofA), payloadsOf(ofB)], [], '', weight).map(
        ({ field, distance, weight }) => ({ case: { event, field, distance }, weight }),
      );
    },
  );
  return weightedMean(fields);
}

/** Its weight is the share of all events that have it. */
type Found = Omit<FieldDistance, 'event'> & { readonly weight: number };

/** The fields in the objects and arrays among the values. */
function compareInside(
  sides: Sides,
  path: readonly string[],
  label: string,
  weight: number,
): Found[] {
  if (label.split(/\.|\[/).length > MAX_DEPTH) return [];
  const each = <T>(map: (values: readonly unknown[]) => T[]): [T[], T[]] => [
    map(sides[0]),
    map(sides[1]),
  ];
  const all = sides[0].length + sides[1].length;
  const objects = each((values) => values.filter(isPlainObject));
  const keyCounts = countBy(objects.flat().flatMap(Object.keys), String);
  const keys = [...keyCounts]
    .filter(([, count]) => count >= CATEGORY_SHARE * all)
    .map(([key]) => key);
  const ids = idKeys(keys);
  const found = keys
    .filter((key) => !ids.has(key))
    .flatMap((key) => {
      const at = (some: Record<string, unknown>[]): unknown[] =>
        some.map((object) => (Object.hasOwn(object, key) ? object[key] : undefined));
      const share = (keyCounts.get(key) as number) / all;
      return compareField(
        [at(objects[0]), at(objects[1])],
        [...path, key],
        label ? `${label}.${key}` : key,
        weight * share,
      );
    });
  const items = each((values) => values.filter(Array.isArray).flat() as unknown[]);
  return items.some(({ length }) => length > 0)
    ? [...found, ...compareField(items, path, `${label}[]`, weight)]
    : found;
}

function compareField(
  sides: Sides,
  path: readonly string[],
  field: string,
  weight: number,
): Found[] {
  const inside = compareInside(sides, path, field, weight);
  const distance = distanceOf(sides, kindOfKey(path) !== 'plain');
  // An object that is always there says nothing beyond its fields.
  const isOnlyObjects = sides.every((values) => values.every(isPlainObject));
  return isOnlyObjects && inside.length > 0 ? inside : [{ field, distance, weight }, ...inside];
}

/** The distance between the shares of types and categories, plus that between the numbers. */
function distanceOf([a, b]: Sides, isId: boolean): number {
  if (a.length === 0 || b.length === 0) return 1;
  const [countsA, countsB] = [countBy(a, (value) => value), countBy(b, (value) => value)];
  const isCommon = (count: number | undefined, { length }: readonly unknown[]): boolean =>
    (count ?? 0) >= Math.max(CATEGORY_SHARE * length, Math.min(CATEGORY_COUNT, length));
  const classOfText = (text: string): string => {
    if (isId) return 'string';
    const isCategory =
      (isCommon(countsA.get(text), a) || isCommon(countsB.get(text), b)) && !isSensitiveText(text);
    return isCategory ? `"${text}` : generalPattern(text);
  };
  const classes = new Map<string, string>();
  const classOf = (value: unknown): string => {
    if (typeof value === 'string') return entryOf(classes, value, () => classOfText(value));
    if (Array.isArray(value)) return `array of ${Math.min(value.length, 10)}`;
    return value === undefined || typeof value === 'boolean' ? String(value) : kindOf(value);
  };
  const shares = sharesOf(countBy(a, classOf), countBy(b, classOf));

  const numbersOf = (values: readonly unknown[]): Float64Array =>
    sorted(values.filter((value) => kindOf(value) === 'number') as number[]);
  const bothNumbers = sum(shares, (one) =>
    one.key === 'number' && !isId ? Math.min(one.a, one.b) : 0,
  );
  const numbers = bothNumbers > 0 ? bothNumbers * ksDistance(numbersOf(a), numbersOf(b)) : 0;
  return Math.min(totalVariation(shares) + numbers, 1);
}
