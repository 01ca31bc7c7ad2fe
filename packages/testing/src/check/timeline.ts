import type { Event } from '@synode/core';
import { personOf } from '@synode/core/internal/events';
import { groupBy, show } from '@synode/core/internal/utils';
import { pluralize, truncate } from '../messages/format.ts';

const FIRST_ROWS = 3;
const LAST_ROWS = 11;
const MAX_DROPPED = 5;

/** What a timeline needs to know of the whole run. */
export interface TimelineSource {
  /** The index of each user in the case, by `personOf`. */
  readonly indexes: ReadonlyMap<string, number>;
  /** The events that `faults.drop` kept from the assertion. */
  readonly dropped: readonly Event[];
  readonly isByTime: boolean;
}

interface Row {
  readonly label: string;
  readonly event: Event;
  readonly mark: string;
}

/** The lines that list a case's events, and its users' dropped events where they belong. */
export function timeline(events: readonly Event[], source: TimelineSource): string[] {
  const marks = deliveryMarks(events);
  const all = events.map((event, index) => ({
    label: `#${index}`,
    event,
    mark: marks[index] ?? '',
  }));
  const hidden = events.length - FIRST_ROWS - LAST_ROWS;
  const rows: Row[] = hidden > 1 ? all.toSpliced(FIRST_ROWS, hidden) : all;
  const afterHidden = hidden > 1 ? rows[FIRST_ROWS] : undefined;
  const dropped = droppedNearest(events, source);
  for (const event of dropped.slice(0, MAX_DROPPED)) {
    rows.splice(placeOf(event, rows, source), 0, { label: '', event, mark: '  ← dropped' });
  }

  const lines = table(rows, source.indexes);
  if (afterHidden)
    lines.splice(rows.indexOf(afterHidden), 0, `  … ${pluralize(hidden, 'more event')}`);
  const unlisted = dropped.length - MAX_DROPPED;
  return unlisted > 0 ? [...lines, `  … ${pluralize(unlisted, 'more dropped event')}`] : lines;
}

/** The dropped events of the case's users, the nearest in time to their last event first. */
function droppedNearest(events: readonly Event[], { dropped, indexes }: TimelineSource): Event[] {
  const users = groupBy(events, personOf);
  return dropped
    .filter((event) => indexes.has(personOf(event)))
    .map((event) => {
      const last = (users.get(personOf(event)) ?? events).at(-1) as Event;
      return { event, distance: Math.abs(+event.timestamp - +last.timestamp) };
    })
    .sort((a, b) => a.distance - b.distance)
    .map(({ event }) => event);
}

/** After the last row that would have come before the event. */
function placeOf(
  event: Event,
  rows: readonly Row[],
  { indexes, isByTime }: TimelineSource,
): number {
  const userOf = (one: Event): number => (isByTime ? 0 : (indexes.get(personOf(one)) ?? 0));
  const isBefore = (other: Event): boolean =>
    (userOf(other) - userOf(event) || +other.timestamp - +event.timestamp) <= 0;
  return rows.findLastIndex((row) => isBefore(row.event)) + 1;
}

function table(rows: readonly Row[], indexes: TimelineSource['indexes']): string[] {
  const cells = rows.map(({ label, event, mark }) => [
    label,
    `user ${String(indexes.get(personOf(event)))}${event.userId === event.anonymousId ? ' (anonymous)' : ''}`,
    ...(event.groupId === undefined ? [] : [`group ${event.groupId.slice(0, 4)}`]),
    event.timestamp.toISOString(),
    truncate(event.name, 30),
    show(event.payload, 50) + mark,
  ]);
  const width = (column: number): number =>
    Math.max(...cells.map((row) => row[column]?.length ?? 0));
  return cells.map((row) =>
    `  ${row.map((cell, column) => cell.padEnd(width(column))).join('  ')}`.trimEnd(),
  );
}

/** Marks duplicate and late events, which are easy to overlook in a timeline. */
function deliveryMarks(events: readonly Event[]): string[] {
  const firstWithId = new Map<string, number>();
  const newest = new Map<string, number>();
  return events.map((event, index) => {
    const original = firstWithId.get(event.id);
    if (original !== undefined) return `  ← duplicate of #${original}`;
    firstWithId.set(event.id, index);
    if (+event.timestamp < (newest.get(personOf(event)) ?? -Infinity)) return '  ← late';
    newest.set(personOf(event), +event.timestamp);
    return '';
  });
}
