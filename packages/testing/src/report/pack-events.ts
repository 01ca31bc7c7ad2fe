import { type EventLike, idText, parseTime } from '@synode/core/internal/events';
import { show } from '@synode/core/internal/utils';
import { SchemaChecker } from '@synode/core/internal/validation';
import { byUser } from '../events/by-user.ts';
import type { Located } from '../events/located.ts';
import { payloadJson } from './payload-json.ts';
import { LITERAL, type PackedEvent, type ReportData } from './report-data.ts';

/** An array of a thousand bad items is one mistake. */
const MAX_ISSUES = 10;

/** Short of the last valid Date, which leaves the chart room to round outwards. */
const MAX_TIME = 8e15;

/**
 * An SDK's context is often twenty times its payload, and would make a large report too large to
 * open.
 */
const MAX_CONTEXT_CHARACTERS = 20_000_000;
const CONTEXT_LEFT_OUT = JSON.stringify(`${LITERAL}[left out of a report this large]`);

/**
 * Groups events by user, in the form that the page reads. They are put in time order, unless a
 * test's `markedRows` are given: then they are numbered and stay in the order in which they were
 * checked.
 */
export function packEvents(
  events: readonly EventLike[],
  checker: SchemaChecker | undefined,
  markedRows?: ReadonlySet<number>,
): Pick<ReportData, 'texts' | 'users' | 'checked'> {
  const indexes = new Map<string, number>();
  let checked = 0;
  let contextBudget = MAX_CONTEXT_CHARACTERS;

  function store(text: string): number {
    const index = indexes.get(text) ?? indexes.size;
    indexes.set(text, index);
    return index;
  }

  function contextJson(context: unknown, isMarked: boolean): string {
    if (contextBudget <= 0 && !isMarked) return CONTEXT_LEFT_OUT;
    const json = payloadJson(context);
    if (!indexes.has(json)) contextBudget -= json.length;
    return json;
  }

  function pack({ event, index }: Located): PackedEvent {
    const { sessionId, vendor, page, context } = event;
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
    const group = label(event.groupId);
    const anonymousId = label(event.anonymousId);
    if (vendor || issues?.length || page || context || group || anonymousId || markedRows) {
      packed[5] = {
        vendor: label(vendor) || undefined,
        issues: issues?.length ? issues : undefined,
        page: page ? store(payloadJson(page)) : undefined,
        context: context ? store(contextJson(context, markedRows?.has(index) ?? false)) : undefined,
        group: group ? store(group) : undefined,
        anonymousId: anonymousId ? store(anonymousId) : undefined,
        row: markedRows && index,
      };
    }
    return packed;
  }

  const users = byUser(events).map((path): ReportData['users'][number] => {
    // A visitor who signed in is known by the later id.
    const { event } = path.find(({ event }) => event.userId !== event.anonymousId) ?? path[0] ?? {};
    const packed = path.map(pack);
    return [label(event?.userId ?? event?.anonymousId), markedRows ? packed : inTimeOrder(packed)];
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
