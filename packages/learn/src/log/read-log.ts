import { SynodeError, warn } from '@synode/core/internal/diagnostics';
import {
  type EventLike,
  eventsOf,
  idText,
  isFilledTime,
  parseTime,
  readId,
  readTime,
  userKeys,
} from '@synode/core/internal/events';
import { formatCount, show } from '@synode/core/internal/utils';
import { entryOf } from '../stats/counting.ts';

/** An array of events, or anything with `events`. */
export type Events = readonly EventLike[] | { readonly events: readonly EventLike[] };

/** An event, with its place in the log. */
export interface Entry {
  readonly event: EventLike;
  readonly name: string;
  readonly time: number;
  /** Users are numbered in the order of their first events. */
  user: number;
  /** A number that no other user's session has. */
  session: number;
  /** Whether it is the first event of any session but the user's first. */
  startsSession: boolean;
}

/** One user's events in time order. */
export type Trace = readonly [Entry, ...Entry[]];

const naming = (field: string): string =>
  `Name the field that holds it, as in readEvents(path, { fields: { ${field}: 'your_column' } }), ` +
  'or pass the same fields to eventsFrom.';

/** Groups events by user. It throws if there are none, or they have no users or no times. */
export function readLog(source: Events, owner: string): Trace[] {
  const events = eventsOf(source, owner);
  if (events.length === 0) {
    throw new SynodeError(
      `${owner}: there are no events. Check the file or the filter that gave them.`,
    );
  }
  const keyOf = userKeys(events);
  const byUser = new Map<unknown, Entry[]>();
  let withoutUser = 0;
  for (const [index, event] of events.entries()) {
    const key = keyOf(event);
    if (typeof key !== 'string') readId(key, `${owner}: events[${index}].userId`);
    if (key === '') withoutUser++;
    else entryOf(byUser, key, () => []).push(toEntry(event, index, owner));
  }
  if (byUser.size === 0) {
    throw new SynodeError(
      `${owner}: none of the ${formatCount(events.length)} events has a userId, so they cannot be ` +
        `put on users' paths. ${naming('userId')}`,
    );
  }
  if (withoutUser > 0) {
    warn(
      `${owner}: left out ${formatCount(withoutUser)} of ${formatCount(events.length)} events, which have no userId.`,
    );
  }
  const traces = [...byUser.values()] as [Entry, ...Entry[]][];
  for (const trace of traces) trace.sort((a, b) => a.time - b.time);
  traces.sort(([a], [b]) => a.time - b.time);
  numberSessions(traces);
  return traces;
}

function toEntry(event: EventLike, index: number, owner: string): Entry {
  const { name, timestamp } = event;
  if (timestamp === undefined || timestamp === null || isFilledTime(timestamp)) {
    throw new SynodeError(
      `${owner}: events[${index}] (${show(name)}) has no timestamp, so its order and its wait are ` +
        `not known. ${naming('timestamp')}`,
    );
  }
  const time = parseTime(timestamp) ?? readTime(timestamp, `${owner}: events[${index}].timestamp`);
  return { event, name, time, user: 0, session: 0, startsSession: false };
}

/** An event with no session is in that of the event before it. */
function numberSessions(traces: readonly Trace[]): void {
  let sessions = 0;
  for (const [user, trace] of traces.entries()) {
    const known = new Map<string, number>();
    let session = sessions++;
    for (const entry of trace) {
      const id = idText(entry.event.sessionId);
      if (id) {
        entry.startsSession = known.size > 0 && !known.has(id);
        session = entry.startsSession ? sessions++ : (known.get(id) ?? session);
        known.set(id, session);
      }
      entry.user = user;
      entry.session = session;
    }
  }
}
