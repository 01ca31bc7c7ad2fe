// Restores the order in which an app tracked its events, which is not the order of their arrival.
import { isFilledTime } from '@synode/core/internal/events';
import { groupBy } from '@synode/core/internal/utils';
import type { CapturedEvent } from './captured-event.ts';
import type { Origin } from './origin.ts';

/** An SDK reads its clock once for the timestamp and once for the id, at most this far apart. */
const CLOCK_TOLERANCE_MS = 50;

/** How long a request may be on its way. */
const MAX_TRANSIT_MS = 2000;

interface Entry {
  event: CapturedEvent;
  origin: Origin;
  /** The index of its request. */
  request: number;
  /** Its place in the order of tracking, if the request shows it. */
  rank?: number;
}

/**
 * Each sender's events, in the order in which it tracked them. Where the wire leaves that order
 * open, events are put in the order of their timestamps, but only as far as the SDK can reorder them.
 */
export function sequencesOf(
  batches: readonly (readonly CapturedEvent[])[],
  originOf: (event: CapturedEvent) => Origin,
  flushDelay: number,
): CapturedEvent[][] {
  const entries = batches.flatMap((events, request) =>
    events.map((event): Entry => ({ event, origin: originOf(event), request })),
  );
  return [...groupBy(entries, ({ origin }) => JSON.stringify(origin.sender ?? [])).values()].map(
    (arrived) =>
      undoReordering(sortByRank(withRanks(arrived)), flushDelay).map(({ event }) => event),
  );
}

function withRanks(entries: Entry[]): Entry[] {
  const counters = entries.flatMap(({ origin }) => origin.counter ?? []);
  // Two tabs, or two clients in a process, count separately and cannot be told apart.
  const isOneCount = new Set(counters).size === counters.length;
  return entries.map((entry) => {
    const { clock, counter } = entry.origin;
    if (clock === undefined) return { ...entry, rank: isOneCount ? counter : undefined };
    const time = +entry.event.timestamp;
    return { ...entry, rank: Math.abs(clock - time) <= CLOCK_TOLERANCE_MS ? time : clock };
  });
}

/** An event without a rank stays beside its neighbour in the request, or after all that came before. */
function sortByRank(entries: Entry[]): Entry[] {
  let highest = -Infinity;
  const placed = [...groupBy(entries, ({ request }) => request).values()].flatMap((batch) => {
    let neighbour = batch.find(({ rank }) => rank !== undefined);
    const places = batch.map((entry) => {
      if (entry.rank !== undefined) neighbour = entry;
      const rank = neighbour?.rank ?? highest;
      return { entry, rank, tiebreak: neighbour?.origin.tiebreak ?? '' };
    });
    const first = places.reduce((least, { rank }) => Math.min(least, rank), Infinity);
    const last = places.reduce((most, { rank }) => Math.max(most, rank), -Infinity);
    highest = Math.max(highest, last);
    return places.map((place) => ({ ...place, first, last }));
  });
  // One millisecond can be split over two batches, of which the earlier may be the one retried.
  placed.sort(
    (a, b) =>
      compare(a.rank, b.rank) ||
      compare(a.tiebreak, b.tiebreak) ||
      compare(a.first, b.first) ||
      compare(a.last, b.last),
  );
  return placed.map(({ entry }) => entry);
}

function compare<T extends number | string>(a: T, b: T): number {
  return a < b ? -1 : Number(a > b);
}

/** Moves each event back past the newer ones that can have been sent ahead of it. */
function undoReordering(entries: Entry[], flushDelay: number): Entry[] {
  const sorted: Entry[] = [];
  for (const entry of entries) {
    let index = sorted.length;
    for (let ahead = sorted.at(-1); ahead; ahead = sorted[--index - 1]) {
      const lead = +ahead.event.timestamp - +entry.event.timestamp;
      if (lead <= 0 || lead > maxReorderMs(ahead, entry, flushDelay)) break;
    }
    sorted.splice(index, 0, entry);
  }
  return sorted;
}

function maxReorderMs(ahead: Entry, behind: Entry, flushDelay: number): number {
  const { inBatch = 0, acrossRequests = 0 } = behind.origin.reordering ?? {};
  // The time of capture is later than the time of tracking.
  if (isFilledTime(ahead.event.timestamp)) {
    if (isFilledTime(behind.event.timestamp)) return Infinity;
    return Math.max(acrossRequests, flushDelay + MAX_TRANSIT_MS);
  }
  const areRanked = ahead.rank !== undefined && behind.rank !== undefined;
  return areRanked || ahead.request === behind.request ? inBatch : acrossRequests;
}
