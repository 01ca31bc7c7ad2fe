import { checkValue } from '../diagnostics/check-options.ts';
import { rules } from '../diagnostics/rules.ts';
import { SynodeError } from '../synode-error.ts';
import { show } from '../utils/format.ts';
import { isDate } from '../utils/guards.ts';
import type { Event, Payload } from './event.ts';
import { parseTime, TIME_FORMS } from './parse-time.ts';

// An id or a time that was filled in is marked in the value itself, so that the mark survives a
// copy of the event. Matchers must not pass because of such a value.
const FILLED_ID_PREFIX = '5e110de0';
const FILLED_TIME = Symbol.for('synode.filledTime');

/** Whether an event had no id of its own, so that Synode made this one. */
export function isFilledId(id: unknown): boolean {
  return typeof id === 'string' && id.startsWith(`${FILLED_ID_PREFIX}-`);
}

/** Whether an event had no time of its own, so that Synode made this one. */
export function isFilledTime(timestamp: unknown): boolean {
  return isDate(timestamp) && FILLED_TIME in timestamp;
}

/** An id for the event at a place in a file, where the file gives none. */
export function filledId(place: number): string {
  return `${FILLED_ID_PREFIX}-0000-4000-8000-${String(place).padStart(12, '0')}`;
}

/** A timestamp for an event that has none of its own. */
export function filledTime(time: number): Date {
  return Object.defineProperty(new Date(time), FILLED_TIME, { value: true });
}

/** An id as text, since one SDK sends 7 where another sends "7". It is `''` for none. */
export function idText(id: unknown): string | undefined {
  if (typeof id === 'string') return id;
  if (typeof id === 'number' || typeof id === 'bigint') return String(id);
  return id === undefined || id === null ? '' : undefined;
}

/** `idText`, which throws on a value that is not an id. `subject` opens the message. */
export function readId(id: unknown, subject: string): string {
  return idText(id) ?? throwInvalid(subject, 'a string or a number', id);
}

/** `parseTime`, which throws on a value that is not a time. `subject` opens the message. */
export function readTime(timestamp: unknown, subject: string): number {
  return parseTime(timestamp) ?? throwInvalid(subject, TIME_FORMS, timestamp);
}

function throwInvalid(subject: string, expected: string, value: unknown): never {
  throw new SynodeError(`${subject} must be ${expected}, but got ${show(value)}.`);
}

/**
 * Makes an `Event` of a record from outside, which needs only a `name`. Other keys are kept.
 * `subject` names the record in a message, as in "event 3".
 */
export function readEvent(record: unknown, subject: string): Event {
  checkValue(subject, record, rules.object);
  const fields = record as Record<string, unknown>;
  const the = (field: string): string => `the ${field} of ${subject}`;
  const payload = fields.payload ?? {};
  checkValue(the('name'), fields.name, rules.text);
  checkValue(the('payload'), payload, rules.object);
  return {
    ...fields,
    id: readId(fields.id, the('id')) || newId(),
    name: fields.name as string,
    userId: readId(fields.userId, the('userId')),
    sessionId: readId(fields.sessionId, the('sessionId')),
    timestamp: dateOf(fields.timestamp, the('timestamp')),
    payload: payload as Payload,
  };
}

function newId(): string {
  return FILLED_ID_PREFIX + crypto.randomUUID().slice(FILLED_ID_PREFIX.length);
}

function dateOf(timestamp: unknown, subject: string): Date {
  if (timestamp === undefined || timestamp === null) return filledTime(Date.now());
  return isFilledTime(timestamp) ? (timestamp as Date) : new Date(readTime(timestamp, subject));
}
