import type { Event } from '@synode/core';
import { filledId, idText } from '@synode/core/internal/events';
import { isRecord, show } from '@synode/core/internal/utils';
import type { CapturedEvent } from '@synode/trackers';
import { BadRow } from '../problem.ts';
import { type Draft, objectIn, type Reading } from '../shapes/shape.ts';
import type { TimeReader } from '../values/time-reader.ts';

/** An event from a file. One from a vendor's export has the fields that its tracker gives. */
export interface FileEvent extends Event, Partial<Omit<CapturedEvent, keyof Event>> {
  /** The file's id for the event, or else one that is made from its place. */
  id: string;
  /** `''` if the row has neither a user nor, in a table without users, a session. */
  userId: string;
  /** `''` if the row has none. */
  sessionId: string;
}

function idIn(value: unknown, field: string): string {
  const id = idText(value);
  if (id !== undefined) return id;
  const example = isRecord(value)
    ? `, as in fields: { ${field}: 'key.${Object.keys(value)[0] ?? 'id'}' }`
    : '';
  throw new BadRow(
    `Its ${field} is ${show(value)}, not text or a number. Say where that is in fields${example}.`,
  );
}

/** Checks a draft and fills it in, which makes it the event. `place` counts the rows from 1. */
export function toEvent(
  draft: Draft,
  { isOwn, sessionIsUser }: Reading,
  times: TimeReader,
  place: number,
  line: number,
): FileEvent {
  const { id, name, payload } = draft;
  if (typeof name !== 'string' || name === '') {
    if (name === undefined || name === null || (name === '' && !isOwn))
      throw new BadRow('It has no event name.');
    draft.name = idIn(name, 'name');
  }
  draft.id = isOwn && id === '' ? id : idIn(id, 'id') || filledId(place);
  draft.sessionId = idIn(draft.sessionId, 'sessionId');
  draft.userId = idIn(sessionIsUser ? (draft.userId ?? draft.sessionId) : draft.userId, 'userId');
  if (!isOwn && 'anonymousId' in draft)
    draft.anonymousId = idIn(draft.anonymousId, 'anonymousId') || undefined;
  if (!isOwn || payload === undefined) draft.payload = objectIn(payload, 'payload');
  draft.timestamp = times.read(draft.timestamp, line);
  return draft as FileEvent;
}
