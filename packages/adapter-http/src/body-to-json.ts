import { isRecord, isThenable, SynodeError } from '@synode/core/internal';

/**
 * `JSON.stringify`, unless it would put `{}` in place of the events: a server would accept that.
 * They are the body, one of its fields, or the items of either.
 */
export function bodyToJson(body: object): string {
  const parts: unknown[] =
    'toJSON' in body ? [] : [body, ...Object.values(body as Record<string, unknown>).flat()];
  for (const part of parts) {
    if (!isRecord(part) || 'toJSON' in part) continue;
    if (isThenable(part)) {
      throw new SynodeError("transform's result holds a promise. Await it, as with Promise.all.");
    }
    if (Symbol.iterator in part || Symbol.asyncIterator in part) {
      throw new SynodeError(
        "transform's result is or holds an iterator, a stream, a Set or a Map. Use an array.",
      );
    }
  }
  return JSON.stringify(body);
}
