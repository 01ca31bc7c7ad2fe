import { groupBy } from '@synode/core/internal/utils';
import * as draws from '../code/draws.ts';
import type { Draw } from '../code/draws.ts';
import * as schemas from '../code/schemas.ts';
import type { Schema } from '../code/schemas.ts';
import { isHidden, kindOfKey } from '../privacy/keys.ts';
import type { Privacy } from '../privacy/privacy.ts';
import { sum } from '../stats/counting.ts';
import { rounded } from '../stats/quantiles.ts';
import { type Cell, type Field, type Kind, kindOf, mapCells, repeatedId } from './field.ts';
import { learnDecimalTexts, learnNumberField, learnNumbers } from './numbers.ts';
import { learnTexts } from './texts.ts';
import { learnDates, learnEpochs, learnTimeTexts } from './times.ts';

const MAX_ENUM = 20;

/** How to make a field's values, if they can be made, and what all of them pass. */
export interface Learned {
  readonly draw: Draw | undefined;
  readonly schema: Schema;
}

export interface Learning extends Privacy {
  /** The fields that are drawn once for a user or a session. */
  readonly lasting: ReadonlyMap<Field, Learned>;
}

/** Its schema leaves it to the caller whether the field may be absent. */
export function learnField(field: Field, learning: Learning): Learned {
  const present = field.values.includes(undefined)
    ? field.values.filter((value) => value !== undefined)
    : field.values;
  const values = byKind(present, kindOf);
  const cells = byKind(field.cells, ({ value }) => kindOf(value));
  const kinds = Array.from(values, ([kind, ofKind]) => {
    const part = { ...field, values: ofKind, cells: cells.get(kind) ?? [] };
    return { kind, count: part.cells.length, ...learnKind(kind, part, learning) };
  }).sort((a, b) => b.count - a.count);

  const drawn = kinds.flatMap(({ draw, count }) => (draw && count > 0 ? { draw, count } : []));
  const draw = drawn.reduceRight<Draw | undefined>((others, { draw, count }, index) => {
    const all = sum(drawn.slice(index), (one) => one.count);
    return others ? draws.either(chanceOf(count, all), draw, others) : draw;
  }, undefined);

  if (values.has('unknown')) return { draw, schema: schemas.simple('unknown') };
  const types = kinds.filter(({ kind }) => kind !== 'null').map(({ schema }) => schema);
  const schema = schemas.union(types);
  return {
    draw,
    schema: values.has('null') && types.length > 0 ? schemas.modified(schema, 'nullable') : schema,
  };
}

/** Most fields have one kind, and are not copied. */
function byKind<T>(items: readonly T[], kindOfItem: (item: T) => Kind): Map<Kind, readonly T[]> {
  const first = kindOfItem(items[0] as T);
  return items.every((item) => kindOfItem(item) === first)
    ? new Map([[first, items]])
    : groupBy(items, kindOfItem);
}

/** The rarer outcome keeps its two digits. */
function chanceOf(count: number, total: number): Draw<boolean> {
  if (count === 0 || count === total) return draws.constant(count > 0);
  const share = count / total;
  return draws.chance(share < 0.5 ? rounded(share) : Number((1 - rounded(1 - share)).toFixed(8)));
}

/** Zod takes only safe integers, and a quantile may be rounded up. */
const isWhole = (value: unknown): boolean =>
  Number.isInteger(value) && Math.abs(value as number) < 9e15;

/** Every value of `field` is of this kind. The sample may have none. */
function learnKind(kind: Kind, field: Field, learning: Learning): Learned {
  const { cells, values, path } = field;
  const { minUsers } = learning;
  switch (kind) {
    case 'string':
      return learnString(field, learning);
    case 'number':
      return {
        draw: learnNumber(field, learning),
        schema: values.every(isWhole) ? schemas.whole() : schemas.simple(kind),
      };
    case 'bigint': {
      const numbers = learnNumberField(mapCells(cells, Number), path, learning);
      return { draw: draws.toBigInt(numbers), schema: schemas.simple(kind) };
    }
    case 'boolean':
      return {
        draw: chanceOf(
          sum(cells, ({ value }) => Number(value)),
          cells.length,
        ),
        schema: schemas.simple(kind),
      };
    case 'date':
      return { draw: learnDates(cells, minUsers), schema: schemas.simple(kind) };
    case 'null':
      return { draw: draws.constant(null), schema: schemas.simple(kind) };
    case 'array':
      return learnArray(field, learning);
    case 'object':
      return learnObject(field, learning);
    case 'unknown':
      return { draw: undefined, schema: schemas.simple(kind) };
  }
}

function learnNumber({ cells, path }: Field, learning: Learning): Draw {
  const numbers = cells as Cell<number>[];
  const times = isHidden(kindOfKey(path, true))
    ? undefined
    : learnEpochs(numbers, learning.minUsers);
  return times ?? learnNumberField(numbers, path, learning);
}

function learnString({ cells, path, values }: Field, learning: Learning): Learned {
  const texts = cells as Cell<string>[];
  const schema = schemas.simple('string');
  const times = learnTimeTexts(texts, learning.minUsers);
  if (times) return { draw: times, schema };

  const { draw, categories } = learnTexts(texts, path, learning);
  if (!categories) return { draw: learnDecimalTexts(texts, path, learning) ?? draw, schema };
  const allowed = new Set<unknown>(categories);
  const isEnum = allowed.size <= MAX_ENUM && values.every((value) => allowed.has(value));
  return { draw, schema: isEnum ? schemas.enumOf(categories.toSorted()) : schema };
}

function learnArray({ cells, items }: Field, learning: Learning): Learned {
  if (!items)
    return { draw: draws.EMPTY_ARRAY, schema: schemas.arraySchema(schemas.simple('unknown')) };
  const item = learnField(items, learning);
  const length = learnNumbers(
    mapCells(cells, (array) => (array as unknown[]).length),
    learning.minUsers,
  );
  return {
    draw: item.draw ? draws.arrayOf(length, item.draw) : draws.EMPTY_ARRAY,
    schema: schemas.arraySchema(optionalIfAbsent(item.schema, items)),
  };
}

/** A function is what an object inherits. */
const isAbsent = (value: unknown): boolean => value === undefined || typeof value === 'function';

const optionalIfAbsent = (schema: Schema, { values }: Field): Schema =>
  values.some(isAbsent) ? schemas.modified(schema, 'optional') : schema;

function learnKey(field: Field, learning: Learning): Learned {
  const id = repeatedId(field);
  if (id) return { draw: draws.contextId(id), schema: schemas.simple('string') };
  return learning.lasting.get(field) ?? learnField(field, learning);
}

function learnObject({ cells, keys }: Field, learning: Learning): Learned {
  const fields = Array.from(keys, ([key, field]) => ({ key, field, ...learnKey(field, learning) }));
  const drawn = fields.flatMap(({ key, field, draw }) => {
    const when =
      field.cells.length < cells.length ? chanceOf(field.cells.length, cells.length) : undefined;
    return draw ? { key, draw, when } : [];
  });
  return {
    draw: draws.objectOf(drawn),
    schema: schemas.objectSchema(
      fields.map(({ key, field, draw, schema }) => [
        key,
        draw ? optionalIfAbsent(schema, field) : schemas.modified(schema, 'optional'),
      ]),
    ),
  };
}
