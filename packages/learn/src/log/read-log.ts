import { checkValue, rules, SynodeError, warn } from '@synode/core/internal/diagnostics';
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
import {
  entryOf,
  formatCount,
  freeHeap,
  isPlainObject,
  isRecord,
  show,
} from '@synode/core/internal/utils';
import { Tally } from '../stats/counting.ts';

/** An array of events, or anything with `events`. */
export type Events = readonly EventLike[] | { readonly events: readonly EventLike[] };

/** An event, with its place in the log. */
export interface Entry {
  readonly event: EventLike;
  readonly name: string;
  readonly time: number;
  readonly payload: Record<string, unknown>;
  readonly sessionId: string;
  /** Users are numbered in the order of their first events. */
  user: number;
  /** A number that no other user's session has. */
  session: number;
  /** Whether it is the first event of any session but the user's first. */
  startsSession: boolean;
}

/** One user's events in time order. */
export type Trace = readonly [Entry, ...Entry[]];

/** The events with one name, by user and then by time. */
export interface Named {
  readonly entries: Entry[];
  readonly tally: Tally;
}

export interface Log {
  /** In the order of their first events. */
  readonly traces: readonly Trace[];
  /** The most common name first. */
  readonly names: ReadonlyMap<string, Named>;
  readonly events: number;
}

/** About what `learn` needs, beside the event itself. */
const BYTES_PER_EVENT = 450;
/** Fewer events need too little to be worth a check. */
const MANY_EVENTS = 50_000;

const naming = (field: string): string =>
  `Name the field that holds it, as in readEvents(path, { fields: { ${field}: 'your_column' } }), ` +
  'or pass the same fields to eventsFrom.';

/** Groups events by user. It throws if there are none, or they have no users or no times. */
export function readLog(source: Events, owner: string): Log {
  const events = eventsOf(source, owner);
  if (events.length === 0) {
    throw new SynodeError(
      `${owner}: there are no events. Check the file or the filter that gave them.`,
    );
  }
  if (events.length >= MANY_EVENTS && events.length * BYTES_PER_EVENT > freeHeap()) {
    throw new SynodeError(
      `${owner}: Node's heap has no room to work on ${formatCount(events.length)} events. Pass all ` +
        'the events of fewer users, or start Node with a larger --max-old-space-size.',
    );
  }
  const keyOf = userKeys(events);
  const byUser = new Map<unknown, Entry[]>();
  const without = { userId: 0, timestamp: 0 };
  for (const [index, event] of events.entries()) {
    const key = keyOf(event);
    if (typeof key !== 'string') readId(key, `${owner}: events[${index}].userId`);
    if (key === '') without.userId++;
    else if (!hasTime(event)) without.timestamp++;
    else entryOf(byUser, key, newList).push(toEntry(event, index, owner));
  }
  const kept = events.length - without.userId - without.timestamp;
  for (const [field, count] of Object.entries(without).sort(([, a], [, b]) => b - a)) {
    const problem = `${formatCount(count)} of ${formatCount(events.length)} events have no ${field}`;
    if (kept === 0)
      throw new SynodeError(
        `${owner}: ${problem}, so there are no paths to follow. ${naming(field)}`,
      );
    if (count > 0) warn(`${owner}: ${problem}, and are left out.`);
  }
  const traces = [...byUser.values()] as [Entry, ...Entry[]][];
  for (const trace of traces) trace.sort((a, b) => a.time - b.time);
  traces.sort(([a], [b]) => a.time - b.time);
  return { traces, names: numberEntries(traces), events: kept };
}

const hasTime = ({ timestamp }: EventLike): boolean =>
  timestamp !== undefined && timestamp !== null && !isFilledTime(timestamp);

/** Where other shapes have the payload. Taking it for empty would give schemas that pass anything. */
const OTHER_PAYLOADS = ['properties', 'event_properties', 'params', 'props', 'data'];

function toEntry(event: EventLike, index: number, owner: string): Entry {
  const { name, timestamp } = event;
  const other = event.payload === undefined && OTHER_PAYLOADS.find((key) => key in event);
  if (other) {
    throw new SynodeError(
      `${owner}: events[${index}] has no payload, but has ${show(other)}. Read the file with ` +
        `readEvents, or use eventsFrom(events, { payload: '${other}' }).`,
    );
  }
  const time = parseTime(timestamp) ?? readTime(timestamp, `${owner}: events[${index}].timestamp`);
  const given = event.payload ?? {};
  if (!isRecord(given)) checkValue(`${owner}: events[${index}].payload`, given, rules.object);
  const payload = isPlainObject(given) ? given : { ...given };
  const sessionId = idText(event.sessionId) ?? '';
  return { event, name, time, payload, sessionId, user: 0, session: 0, startsSession: false };
}

const newList = (): Entry[] => [];
const newNamed = (): Named => ({ entries: [], tally: new Tally() });

/** Numbers users and sessions, and lists the entries by name. One with no session is in that of the one before. */
function numberEntries(traces: readonly Trace[]): Map<string, Named> {
  const names = new Map<string, Named>();
  let sessions = 0;
  for (const [user, trace] of traces.entries()) {
    const known = new Map<string, number>();
    let [session, id] = [sessions++, ''];
    for (const entry of trace) {
      if (entry.sessionId !== '' && entry.sessionId !== id) {
        id = entry.sessionId;
        entry.startsSession = known.size > 0 && !known.has(id);
        session = entry.startsSession ? sessions++ : (known.get(id) ?? session);
        known.set(id, session);
      }
      entry.user = user;
      entry.session = session;
      const { entries, tally } = entryOf(names, entry.name, newNamed);
      entries.push(entry);
      tally.add(user);
    }
  }
  return new Map([...names].sort(([, a], [, b]) => b.tally.count - a.tally.count));
}
