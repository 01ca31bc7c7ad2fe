import type { Event, EventField } from '../events/event.ts';
import { toIsoString } from './to-iso-string.ts';

// eslint-disable-next-line no-control-regex -- JSON escapes exactly these.
const MAY_NEED_ESCAPING = /["\\\u0000-\u001f\ud800-\udfff]/;

/**
 * The text that `JSON.stringify` returns for an event with the usual six fields, or `undefined` for
 * any other event. `JSON.stringify` spends most of its time on `Date#toJSON` and on the ids: with
 * it, the benchmark's JSONL case takes 70% longer.
 */
export function plainEventJson(event: Event): string | undefined {
  if (!hasUsualKeys(event) || 'toJSON' in event) return undefined;
  const { id, name, userId, sessionId, timestamp, payload }: Record<EventField, unknown> = event;
  if (typeof id !== 'string' || typeof name !== 'string') return undefined;
  if (typeof userId !== 'string' || typeof sessionId !== 'string') return undefined;
  if (typeof payload !== 'object' || payload === null || 'toJSON' in payload) return undefined;
  const time = plainTime(timestamp);
  if (Number.isNaN(time)) return undefined;

  return `{"id":"${escape(id)}","name":"${escape(name)}","userId":"${escape(userId)}","sessionId":"${escape(sessionId)}","timestamp":"${toIsoString(time)}","payload":${JSON.stringify(payload)}}`;
}

function hasUsualKeys(event: Event): boolean {
  const keys = Object.keys(event);
  return (
    keys.length === 6 &&
    keys[0] === 'id' &&
    keys[1] === 'name' &&
    keys[2] === 'userId' &&
    keys[3] === 'sessionId' &&
    keys[4] === 'timestamp' &&
    keys[5] === 'payload'
  );
}

const datePrototype = Date.prototype;

/** The time of a valid Date that is written as Dates are, else NaN. */
function plainTime(value: unknown): number {
  const date = value as Date | null | undefined;
  const plain =
    date?.toJSON === datePrototype.toJSON && date.toISOString === datePrototype.toISOString;
  return plain ? datePrototype.getTime.call(date) : NaN;
}

function escape(text: string): string {
  return MAY_NEED_ESCAPING.test(text) ? JSON.stringify(text).slice(1, -1) : text;
}
