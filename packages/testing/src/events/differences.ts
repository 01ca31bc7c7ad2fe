import { isDate, isPlainObject, isRecord } from '@synode/core/internal/utils';

/** One place where a value is not what was asked for. */
export interface Difference {
  readonly path: readonly (string | number)[];
  readonly received: unknown;
  readonly expected: unknown;
}

/** What `expect.any(…)` and other asymmetric matchers have in common in Vitest, Jest and Playwright. */
export interface AsymmetricMatcher {
  asymmetricMatch(value: unknown): boolean;
}

/** Whether `value` is something like `expect.any(Number)`. */
export function isAsymmetric(value: unknown): value is AsymmetricMatcher {
  return isRecord(value) && typeof value.asymmetricMatch === 'function';
}

/**
 * Where `received` departs from the subset `expected`. Objects may have more keys at any depth,
 * and arrays match item by item. Playwright gives a matcher no `equals` to do this with.
 */
export function differences(
  received: unknown,
  expected: unknown,
  path: Difference['path'] = [],
): Difference[] {
  return compare({ path, received, expected }, []);
}

/** Whether each of two values is a subset of the other. */
export function isSame(a: unknown, b: unknown): boolean {
  return differences(a, b).length === 0 && differences(b, a).length === 0;
}

function compare(here: Difference, above: readonly Difference[]): Difference[] {
  const { path, received, expected } = here;
  if (received === expected || Object.is(received, expected)) return [];
  if (typeof expected !== 'object' || expected === null) return [here];
  if (isAsymmetric(expected)) return expected.asymmetricMatch(received) ? [] : [here];
  if (isDate(expected)) return isDate(received) && Object.is(+received, +expected) ? [] : [here];

  const isCycle = above.some((pair) => pair.received === received && pair.expected === expected);
  if (isCycle) return [];
  const inside = (key: string | number, actual: unknown, wanted: unknown): Difference[] =>
    compare({ path: [...path, key], received: actual, expected: wanted }, [...above, here]);

  if (Array.isArray(expected)) {
    if (!Array.isArray(received) || received.length !== expected.length) return [here];
    return expected.flatMap((item, index) => inside(index, received[index], item));
  }
  if (!isRecord(received)) return [here];
  if (!isPlainObject(expected) && inside('', contentOf(received), contentOf(expected)).length > 0) {
    return [here];
  }
  return Object.entries(expected).flatMap(([key, value]) =>
    inside(key, read(received, key), value),
  );
}

/** A Set, a Map or a URL has no keys of its own, and would otherwise match anything. */
function contentOf(value: object): unknown {
  if (Symbol.iterator in value) return Array.from(value as Iterable<unknown>);
  const { toString } = value as { toString?: unknown };
  return typeof toString === 'function' ? toString.call(value) : '[object Object]';
}

function read(object: Record<string, unknown>, key: string): unknown {
  return Object.hasOwn(object, key) || !(key in Object.prototype) ? object[key] : undefined;
}
