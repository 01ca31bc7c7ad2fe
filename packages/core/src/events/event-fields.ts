import { checkOptions } from '../diagnostics/check-options.ts';
import { rules } from '../diagnostics/rules.ts';
import { SynodeError } from '../synode-error.ts';
import { messageOf } from '../utils/format.ts';
import { isPlainObject } from '../utils/guards.ts';
import type { EventField } from './event.ts';
import { readEvent } from './read-event.ts';

/**
 * Where a record of another shape keeps each field of an event: a dotted path, or a function of the
 * record. A field that is left out is read from the key of its own name.
 *
 * @example
 * ```ts
 * import type { EventFields } from '@synode/core';
 *
 * export const fields: EventFields = { name: 'event', userId: 'user.id', payload: 'properties' };
 * ```
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- A record from outside has no known type.
export type EventFields<Source = any> = {
  readonly [Field in EventField]?: string | ((record: Source) => unknown);
};

const location = rules.custom(
  "a dotted path such as 'user.id', or a function",
  rules.either(rules.text, rules.function).test,
);

const SHAPE: Record<EventField, typeof location> = {
  name: location,
  userId: location,
  sessionId: location,
  id: location,
  timestamp: location,
  payload: location,
};

/** What is at a dotted path, or nothing if a key is missing. A key may itself contain dots. */
export function findPath(value: unknown, path: string): { value: unknown } | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  const has = (key: string): boolean =>
    key in Object.prototype ? Object.hasOwn(value, key) : key in value;
  if (has(path)) return { value: Reflect.get(value, path) };
  for (let dot = path.indexOf('.'); dot !== -1; dot = path.indexOf('.', dot + 1)) {
    const key = path.slice(0, dot);
    const found = has(key) ? findPath(Reflect.get(value, key), path.slice(dot + 1)) : undefined;
    if (found) return found;
  }
  return undefined;
}

/** Throws unless `fields` is an `EventFields`. */
export function checkFields(owner: string, fields: EventFields): void {
  checkOptions(`${owner}: fields`, fields, SHAPE);
}

/** Checks `fields`, and returns `readEvent` for records of that shape. */
export function eventReader(owner: string, fields: EventFields = {}): typeof readEvent {
  checkFields(owner, fields);
  const locations = Object.entries<EventFields['name']>(fields).flatMap(([field, location]) =>
    location === undefined ? [] : [{ field, place: location }],
  );
  const usedKeys = new Set(locations.map(({ place: location }) => location));

  return (record, subject) => {
    if (typeof record !== 'object' || record === null) return readEvent(record, subject);
    const kept = fieldsOf(record).filter(([key]) => !usedKeys.has(key));
    const mapped = locations.map(({ field, place: location }) => {
      try {
        return [
          field,
          typeof location === 'string' ? findPath(record, location)?.value : location(record),
        ];
      } catch (cause) {
        throw new SynodeError(`fields.${field} threw for ${subject}: ${messageOf(cause)}`, {
          cause,
        });
      }
    });
    return readEvent(Object.fromEntries([...kept, ...mapped]), subject);
  };
}

/** A record's own fields, and the getters of its class that could be an event's, as in a CustomEvent. */
function fieldsOf(record: object): [string, unknown][] {
  const own = Object.entries(record);
  if (isPlainObject(record)) return own;
  // The items of an array, such as a call's arguments, can be reached but are not fields.
  if (Array.isArray(record)) return own.filter(([key]) => !/^\d+$/.test(key));
  const inherited = [...Object.keys(SHAPE), 'anonymousId', 'groupId', 'detail'].filter(
    (key) => key in record,
  );
  return [...inherited.map((key): [string, unknown] => [key, Reflect.get(record, key)]), ...own];
}
