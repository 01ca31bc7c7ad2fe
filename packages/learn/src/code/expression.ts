// `learn` returns a journey and its source, and evaluates no text. So each part is made as both at
// once, by functions that are small enough to see that the two agree.
import { type Code, keyCode, type Layout, memberCode, quote } from './code.ts';

/** A value, and the TypeScript that gives it. */
export interface Expression<T = unknown> {
  readonly value: T;
  readonly code: Code;
}

export type Primitive = string | number | boolean | null;

export function literal<T extends Primitive>(value: T): Expression<T> {
  if (typeof value === 'string') return { value, code: quote(value) };
  // `String` drops the sign of -0.
  return { value: (value === 0 ? 0 : value) as T, code: String(value) };
}

export function list<T>(items: readonly Expression<T>[], layout?: Layout): Expression<T[]> {
  return {
    value: items.map(({ value }) => value),
    code: { pair: '[]', items: items.map(({ code }) => code), layout },
  };
}

export const literals = <T extends Primitive>(values: readonly T[]): Expression<T[]> =>
  list(values.map(literal), 'fill');

/** A key and its value. One with no value is left out. */
export type Property<T = unknown> = readonly [key: string, value: Expression<T> | undefined];

export function object<T>(
  properties: Iterable<Property<T>>,
  layout?: Layout,
): Expression<Record<string, T>> {
  const given = [...properties].flatMap(([key, part]) => (part ? { key, ...part } : []));
  return {
    value: Object.fromEntries(given.map(({ key, value }) => [key, value])),
    code: { pair: '{}', items: given.map(({ key, code }) => [keyCode(key), ': ', code]), layout },
  };
}

/** An object with keys that are known here. */
export const shape = (
  properties: Readonly<Record<string, Expression | undefined>>,
  layout?: Layout,
): Expression<Record<string, unknown>> => object(Object.entries(properties), layout);

/** A call of an imported function or a helper, which is `run` under that name. */
export const call = <A, R>(
  name: string,
  run: (argument: A) => R,
  argument: Expression<A>,
): Expression<R> => ({
  value: run(argument.value),
  code: [{ name }, '(', argument.code, ')'],
});

/** The constant `name`, or one of its members, which is declared as `declared`. */
export const reference = <T>(
  declared: Expression<T>,
  name: string,
  key?: string,
): Expression<T> => ({
  value: declared.value,
  code: [{ name }, key === undefined ? '' : memberCode(key)],
});

/** Makes keys that read well, each different from those before it. */
export function keyMaker(): (words: readonly string[]) => string {
  const taken = new Set(['__proto__']);
  return (words) => {
    const parts = words.flatMap((word) => word.match(/[\p{L}\p{M}\p{N}$]+/gu) ?? []);
    const base = parts.join('_') || 'unnamed';
    let key = base;
    for (let number = 2; taken.has(key); number++) key = `${base}_${number}`;
    taken.add(key);
    return key;
  };
}
