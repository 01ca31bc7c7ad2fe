import type { EventFields } from '@synode/core';
import { type EventField, findPath } from '@synode/core/internal/events';
import { isRecord, messageOf, nearest, show } from '@synode/core/internal/utils';
import type { Fields } from '@synode/trackers/internal';
import { BadRow, Problem } from '../problem.ts';
import type { Mapped } from '../shapes/plain.ts';
import type { Sample } from '../shapes/shape.ts';
import { normalized } from '../text/names.ts';

type Getter = (record: Fields) => unknown;

/** The `fields` option, for one file. */
export interface FieldMap {
  readonly mapped: Mapped;
  /** Each gets a record with the file's own keys. */
  readonly getters: ReadonlyMap<EventField, Getter>;
}

/** A path may spell its first key in another case, or with other separators, than the file does. */
export function mapFields(fields: EventFields, sample: Sample): FieldMap {
  const mapped = new Map<EventField, string | undefined>();
  const getters = new Map<EventField, Getter>();
  for (const [field, place] of Object.entries(fields) as [EventField, EventFields['name']][]) {
    if (typeof place === 'function') {
      mapped.set(field, undefined);
      getters.set(field, guarded(field, place));
    } else if (place !== undefined) {
      const [key, inner] = splitPath(field, place, sample);
      const isAll = (value: unknown): boolean => isRecord(value) && Object.keys(value).length === 1;
      mapped.set(field, inner === undefined || sample.valuesOf(key).every(isAll) ? key : undefined);
      const whole: Getter = (record) => (Object.hasOwn(record, key) ? record[key] : undefined);
      getters.set(
        field,
        inner === undefined ? whole : (record) => findPath(whole(record), inner)?.value,
      );
    }
  }
  return { mapped, getters };
}

function splitPath(field: string, path: string, { keys }: Sample): [key: string, inner?: string] {
  const parts = path.split('.');
  for (const spell of [(key: string) => key, normalized]) {
    for (let length = parts.length; length > 0; length--) {
      const start = spell(parts.slice(0, length).join('.'));
      const key = keys.find((one) => start !== '' && spell(one) === start);
      if (key !== undefined) return [key, parts.slice(length).join('.') || undefined];
    }
  }
  const guess = nearest(path, keys);
  const advice = guess
    ? `Did you mean ${show(guess)}?`
    : `It has ${show(keys.slice(0, 30).join(', '), 300)}.`;
  throw new Problem(`fields.${field} is ${show(path)}, but no row has that. ${advice}`);
}

function guarded(field: string, get: Getter): Getter {
  return (record) => {
    try {
      return get(record);
    } catch (cause) {
      throw new BadRow(`fields.${field} threw: ${messageOf(cause).replace(/\.?$/, '.')}`, {
        cause,
      });
    }
  };
}
