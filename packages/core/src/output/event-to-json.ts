import type { Event } from '../events/event.ts';
import { SynodeError } from '../synode-error.ts';
import { messageOf, show } from '../utils/format.ts';
import { isRecord } from '../utils/guards.ts';
import { plainEventJson } from './plain-event-json.ts';

/** The same text as `JSON.stringify` returns, or an error that names the event and the field. */
export function eventToJson(event: Event, indent?: 2): string {
  if (!isRecord(event)) throw new SynodeError(`Expected an event, but got ${show(event)}.`);
  try {
    return (indent ? undefined : plainEventJson(event)) ?? JSON.stringify(event, undefined, indent);
  } catch (cause) {
    throw new SynodeError(
      `Cannot write ${describeEvent(event)} as JSON: ${explainJsonFailure(event)}`,
      { cause },
    );
  }
}

/** Names an event in a message, closely enough to find it again. */
export function describeEvent({ name, id, userId }: Event): string {
  return `event ${show(name)} (id ${show(id)}, user ${show(userId)})`;
}

/** Which field made `JSON.stringify` throw, and what to do about it. */
function explainJsonFailure(root: unknown): string {
  const ancestors: { value: unknown; path: string }[] = [];

  function visit(this: unknown, key: string, value: unknown): unknown {
    while (ancestors.length > 0 && ancestors.at(-1)?.value !== this) ancestors.pop();
    const parent = ancestors.at(-1)?.path;
    const path = Array.isArray(this)
      ? `${parent ?? ''}[${key}]`
      : parent
        ? `${parent}.${key}`
        : key;
    if (typeof value === 'bigint') {
      throw new Error(`${path} is a BigInt (${value}n). Convert it with String() or Number().`);
    }
    if (typeof value === 'object' && value !== null) {
      const first = ancestors.find((ancestor) => ancestor.value === value);
      if (first) {
        throw new Error(`${path} refers back to ${first.path || 'the event'}. Remove the cycle.`);
      }
      ancestors.push({ value, path });
    }
    return value;
  }

  try {
    JSON.stringify(root, visit);
    return 'a getter or toJSON method threw.';
  } catch (error) {
    return messageOf(error);
  }
}
