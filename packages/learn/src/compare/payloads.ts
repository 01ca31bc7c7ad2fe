import { isPlainObject } from '@synode/core/internal/utils';
import type { Entry, Log } from '../log/read-log.ts';
import { idKeys } from '../privacy/sensitive.ts';
import { countBy, sample } from '../stats/counting.ts';
import { type Measure, weightedMean } from './measure.ts';
import { compareValues } from './values.ts';

const SAMPLE_SIZE = 20_000;
const MAX_DEPTH = 8;
/** A rarer key is left out. It may be data, and not the name of a field. */
const KEY_SHARE = 0.005;

/** How far apart the values of one field are. */
export interface FieldDistance {
  readonly event: string;
  /** A path in the payload, such as `items[].price`. */
  readonly field: string;
  readonly distance: number;
}

/** The same place on both sides. A field that is absent is `undefined`. */
type Sides = readonly [real: readonly unknown[], generated: readonly unknown[]];

/** The mean over the fields that either side has. */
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
  const keys = [...keyCounts].filter(([, count]) => count >= KEY_SHARE * all).map(([key]) => key);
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
  // An object that is always there says nothing beyond its fields.
  const isOnlyObjects = sides.every((values) => values.every(isPlainObject));
  if (isOnlyObjects && inside.length > 0) return inside;
  return [{ field, distance: compareValues(...sides, path), weight }, ...inside];
}
