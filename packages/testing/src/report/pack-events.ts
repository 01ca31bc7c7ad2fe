import { type EventLike, idText, parseTime, SchemaChecker, show } from '@synode/core/internal';
import { byUser } from '../matchers/events/by-user.ts';
import { payloadJson } from './payload-json.ts';
import type { PackedEvent, ReportData } from './report-data.ts';

/** An array of a thousand bad items is one mistake. */
const MAX_ISSUES = 10;

/** Short of the last valid Date, which leaves the chart room to round outwards. */
const MAX_TIME = 8e15;

/** Groups events by user, in time order, in the form that the page reads. */
export function packEvents(
  events: readonly EventLike[],
  checker: SchemaChecker | undefined,
): Omit<ReportData, 'funnels'> {
  const indexes = new Map<string, number>();
  let checked = 0;

  function store(text: string): number {
    const index = indexes.get(text) ?? indexes.size;
    indexes.set(text, index);
    return index;
  }

  function pack(event: EventLike): PackedEvent {
    const { sessionId, vendor } = event;
    const packed: PackedEvent = [
      label(event.id),
      store(event.name),
      store(label(sessionId)),
      timeOf(event.timestamp),
      store(payloadJson(event.payload)),
    ];
    const issues = checker
      ?.checkSync(event)
      ?.slice(0, MAX_ISSUES)
      .map(({ field, message, received }) => ({ field, message, received: show(received) }));
    if (issues) checked++;
    if (vendor || issues?.length) {
      packed[5] = { vendor: label(vendor), issues: issues?.length ? issues : undefined };
    }
    return packed;
  }

  const users = byUser(events).map((path): ReportData['users'][number] => {
    // A visitor who signed in is known by the later id.
    const { event } = path.find(({ event }) => event.userId !== event.anonymousId) ?? path[0] ?? {};
    return [
      label(event?.userId ?? event?.anonymousId),
      inTimeOrder(path.map((it) => pack(it.event))),
    ];
  });
  return { texts: [...indexes.keys()], users, checked: checker && checked };
}

const label = (id: unknown): string => idText(id) ?? show(id);

function timeOf(timestamp: unknown): number | null {
  const time = Math.trunc(parseTime(timestamp) ?? NaN);
  return Math.abs(time) < MAX_TIME ? time : null;
}

/** Without every timestamp, the order received is the best that is known. */
function inTimeOrder(events: PackedEvent[]): PackedEvent[] {
  if (events.some(([, , , time]) => time === null)) return events;
  return events.sort((a, b) => Number(a[3]) - Number(b[3]));
}
