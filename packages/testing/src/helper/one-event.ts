import type { Event, Journeys, Seed } from '@synode/core';
import { checkValue, rules, SynodeError } from '@synode/core/internal/diagnostics';
import {
  candidates,
  checkEventName,
  compileJourneys,
  DatasetStore,
} from '@synode/core/internal/runs';
import { copyDeep, isPlainObject, setKey } from '@synode/core/internal/utils';
import { pluralize, quote } from '../messages/format.ts';
import { deriveSeed } from '../seeds/test-seed.ts';

const OWNER = 'synode.event';

/** What to do about an event that the journeys have, and that no user of a search sent. */
export const TOO_RARE =
  'It is too rare, or cannot be reached. Raise a chance or a weight on the way to it, or lower a dropOff.';

/** The members of the union `E` that can have this name. */
export type EventNamed<E, Name> = E extends { name: infer Own }
  ? [Name & Own] extends [never]
    ? never
    : E
  : never;

type IsUnion<T, Whole = T> = T extends unknown ? ([Whole] extends [T] ? false : true) : never;

/** A constant in a payload has a literal type, which would allow no other value. A union stays. */
type Widened<T> = true extends IsUnion<T> ? T : Primitive<T>;

type Primitive<T> = T extends string
  ? string
  : T extends number
    ? number
    : T extends boolean
      ? boolean
      : T;

type Atom = Date | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>;

/** The items of an array replace the event's, so they are whole. */
type Whole<T> = unknown extends T
  ? T
  : T extends Atom
    ? T
    : T extends readonly (infer Item)[]
      ? readonly Whole<Widened<Item>>[]
      : { readonly [K in keyof T]: Whole<Widened<T[K]>> };

type Override<T> = unknown extends T
  ? T
  : T extends Atom | readonly unknown[]
    ? Whole<T>
    : { readonly [K in keyof T]?: Override<Widened<T[K]>> | undefined };

/** Any fields of an event but its name, at any depth. */
export type EventOverrides<E> = E extends unknown ? Override<Omit<E, 'name'>> : never;

type Fields = Record<string, unknown>;

/** One helper's `event`. Each name has users of its own, so a call for one changes no other. */
export function eventMaker(
  seed: Seed,
): (journeys: Journeys, name: string, overrides?: unknown) => Event {
  const nextIndex = new Map<string, number>();
  const stores = new WeakMap<Journeys, DatasetStore>();

  function next(journeys: Journeys, name: string): Event {
    const compiled = compileJourneys(journeys);
    checkEventName(OWNER, name, compiled);
    // The rows are those of the helper's runs, and the users are not, so no id comes twice.
    const store = stores.get(journeys) ?? new DatasetStore(seed, {});
    stores.set(journeys, store);
    const users = candidates(compiled, {
      seed: deriveSeed('event', String(seed), name),
      dataset: store.read,
      from: nextIndex.get(name),
    });
    let tried = 0;
    for (const { index, events } of users) {
      tried++;
      const event = events.find((one) => one.name === name);
      if (!event) continue;
      nextIndex.set(name, index + 1);
      return event;
    }
    throw new SynodeError(
      `${OWNER}: none of ${pluralize(tried, 'user')} sent ${quote(name)}. ${TOO_RARE}`,
    );
  }

  return (journeys, name, overrides = {}) => {
    checkValue(`${OWNER}: the overrides`, overrides, rules.custom('a plain object', isPlainObject));
    const event = next(journeys, name);
    const misplaced = Object.keys(overrides as Fields).find(
      (key) => !Object.hasOwn(event, key) && Object.hasOwn(event.payload, key),
    );
    if (misplaced !== undefined) {
      throw new SynodeError(
        `${OWNER}: ${quote(misplaced)} is a field of the payload. Write { payload: { ${misplaced}: … } }.`,
      );
    }
    return merge(event, copyDeep(overrides)) as Event;
  };
}

/** Plain objects are merged key by key. Anything else, an array too, replaces what was there. */
function merge(base: unknown, override: unknown): unknown {
  if (!isPlainObject(base) || !isPlainObject(override)) return override;
  const merged = { ...base };
  for (const [key, value] of Object.entries(override)) {
    setKey(merged, key, Object.hasOwn(base, key) ? merge(base[key], value) : value);
  }
  return merged;
}
