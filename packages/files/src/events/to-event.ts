import type { Event } from '@synode/core';
import { filledId, idText } from '@synode/core/internal/events';
import { isRecord, show } from '@synode/core/internal/utils';
import type { CapturedEvent } from '@synode/trackers';
import { BadRow, Problem } from '../problem.ts';
import type { Warn } from '../reporter.ts';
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

/** What the events of one file are made with. */
interface FileTools {
  readonly reading: Reading;
  readonly times: TimeReader;
  readonly warn: Warn;
}

/** What a program writes for a missing value, and a long number that a spreadsheet has rounded. */
const DAMAGED_ID = /^(?:null|\(null\)|none|nan|undefined|#N\/A|\d[.,]\d+E\+\d\d)$/i;
const DOUBTFUL_USER = { verb: 'kept', noun: 'user id', rest: ' that may stand for several users' };

/** mongoexport wraps an id or a time, as in `{ "$date": … }`. */
function bare(value: unknown): unknown {
  if (!isRecord(value)) return value;
  const inner = value.$oid ?? value.$date ?? value.$numberLong;
  return inner === undefined ? value : bare(inner);
}

function idIn(value: unknown, field: string): string {
  const id = idText(bare(value));
  if (id !== undefined) return id;
  throw new BadRow(
    `Its ${field} is ${show(value)}, not text or a number. Give its dotted path, or a function, as fields.${field}.`,
  );
}

/** Checks a draft and fills it in, which makes it the event. `place` counts the rows from 1. */
export function toEvent(draft: Draft, file: FileTools, place: number, line: number): FileEvent {
  const { isOwn, sessionIsUser } = file.reading;
  const { id, name, payload } = draft;
  if (typeof name !== 'string' || name === '') {
    if (name === undefined || name === null || (name === '' && !isOwn))
      throw new BadRow('It has no event name.');
    draft.name = idIn(name, 'name');
  }
  draft.id = isOwn && id === '' ? id : idIn(id, 'id') || filledId(place);
  draft.sessionId = idIn(draft.sessionId, 'sessionId');
  const userId = idIn(sessionIsUser ? (draft.userId ?? draft.sessionId) : draft.userId, 'userId');
  draft.userId = userId;
  if (!isOwn && userId.length < 16 && DAMAGED_ID.test(userId)) {
    const message = `${show(userId)} is a missing or a rounded id. Fix it with a function as fields.userId.`;
    file.warn(DOUBTFUL_USER, () => new Problem(message, { line }));
  }
  if (!isOwn && 'anonymousId' in draft)
    draft.anonymousId = idIn(draft.anonymousId, 'anonymousId') || undefined;
  if (!isOwn || payload === undefined) draft.payload = objectIn(payload, 'payload');
  draft.timestamp = file.times.read(bare(draft.timestamp), line);
  return draft as FileEvent;
}
