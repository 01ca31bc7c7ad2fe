import type { Event, Payload } from '../events/event.ts';
import type { Xoshiro } from '../random/xoshiro.ts';
import { copyDeep } from '../utils/copy-deep.ts';

/** A copy of `event` whose payload always differs from the original's, in one field. */
export function corrupt(event: Event, generator: Xoshiro): Event {
  const copy = copyDeep(event);
  return { ...copy, payload: damage(copy.payload, generator) };
}

function damage(payload: Payload, generator: Xoshiro): Payload {
  // A field that is undefined is already absent on the wire.
  const keys = Object.keys(payload).filter((key) => payload[key] !== undefined);
  const key = keys.length > 0 ? keys[generator.below(keys.length)] : undefined;
  if (key === undefined) return { '\uFFFD': null };

  const { [key]: value, ...others } = payload;
  const change = generator.int(0, 2);
  if (change === 0 || value === null) return others;
  return { ...payload, [key]: change === 1 ? null : withWrongType(value) };
}

function withWrongType(value: unknown): unknown {
  if (typeof value === 'string') return 0;
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  return '[object Object]';
}
