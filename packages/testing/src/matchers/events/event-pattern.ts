import {
  checkValue,
  type EventLike,
  isPlainObject,
  isRecord,
  isRegExp,
  isSchema,
  isThenable,
  rules,
  SynodeError,
} from '@synode/core/internal';
import { payloadField } from '../explain/field-rows.ts';
import { differences, isAsymmetric, type Difference } from './differences.ts';

/** An event to look for. */
export interface EventPattern {
  readonly name: string;
  /** A subset of the payload. It may be, or hold, asymmetric matchers such as `expect.any`. */
  readonly payload?: object | undefined;
}

const subsetRule = rules.custom('an object of the fields to match', isRecord);

/** Whether `event` is one that `pattern` asks for. */
export function matches(event: EventLike, pattern: EventPattern): boolean {
  return event.name === pattern.name && payloadDifferences(event, pattern).length === 0;
}

/** Where an event's payload departs from a pattern's. An event with no payload has an empty one. */
export function payloadDifferences(event: EventLike, { payload }: EventPattern): Difference[] {
  return payload ? differences(event.payload ?? {}, payload) : [];
}

/** Throws on a pattern's payload that would match no event, and so always pass under `.not`. */
export function checkSubset(owner: string, payload: unknown): void {
  if (payload === undefined) return;
  checkValue(`${owner}: the payload`, payload, subsetRule);
  const pathTo = new Map<unknown, Difference['path']>([[payload, []]]);
  for (const [value, path] of pathTo) {
    if (isAsymmetric(value)) continue;
    const mistake = mistakeIn(value);
    if (mistake) throw new SynodeError(`${owner}: ${payloadField(path)} is ${mistake}`);
    if (!Array.isArray(value) && !isPlainObject(value)) continue;
    for (const [key, item] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
      if (!pathTo.has(item)) pathTo.set(item, [...path, key]);
    }
  }
}

function mistakeIn(value: unknown): string | undefined {
  if (isSchema(value)) return 'a schema. Use toPassSchema, or expect.toMatchEventSchema.';
  if (isThenable(value)) return 'a promise. Await it first.';
  if (isRegExp(value)) return 'a RegExp. Wrap it in expect.stringMatching.';
  if (typeof value === 'function')
    return 'a function. Pass a value, or a matcher such as expect.any.';
  return undefined;
}
