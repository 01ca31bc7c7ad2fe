import { isRecord, isThenable, show, SynodeError } from '@synode/core/internal';
import { isEvent, type SeenEvent } from './seen-event.ts';

/** The events in an array, or in anything with `events`. Throws on all else. */
export function eventsOf(received: unknown, owner = 'expect'): readonly SeenEvent[] {
  return Array.from(listIn(received, owner), (item, index) => asEvent(item, index, owner));
}

/** The list in `received`, with its items still to be passed through `asEvent`. */
export function listIn(received: unknown, owner: string): readonly unknown[] {
  const list = isRecord(received) ? received.events : received;
  if (Array.isArray(list)) return list;
  throw new SynodeError(
    `${owner}: expected an array of events, or an object with one in "events", ` +
      `but got ${describe(received)}`,
  );
}

/** Throws unless the item at `index` of a list is an event. */
export function asEvent(item: unknown, index: number, owner: string): SeenEvent {
  if (isEvent(item)) return item;
  throw new SynodeError(
    `${owner}: events[${index}] must be an object with a string "name", but got ${show(item)}.`,
  );
}

function describe(received: unknown): string {
  if (isThenable(received)) return 'a promise. Await it first.';
  if (isEvent(received)) return 'one event. Put it in an array, or use toMatchEventSchema.';
  if (isRecord(received)) {
    if (Symbol.asyncIterator in received) return 'a stream. Read it into an array first.';
    if (typeof received.events === 'number') {
      return "a run's summary. Use collect, or pass the run's InMemoryAdapter.";
    }
  }
  return `${show(received)}.`;
}
