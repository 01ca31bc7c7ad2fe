import { isRecord, isThenable, show, SynodeError } from '@synode/core/internal';
import { isEvent, type SeenEvent } from './seen-event.ts';

/** The events in an array, or in anything with `events`. Throws on all else. */
export function eventsOf(received: unknown, owner = 'expect'): readonly SeenEvent[] {
  const list = isRecord(received) ? received.events : received;
  if (!Array.isArray(list)) {
    throw new SynodeError(
      `${owner}: expected an array of events, or an object with one in "events", ` +
        `but got ${describe(received)}`,
    );
  }
  for (let index = 0; index < list.length; index++) {
    if (!isEvent(list[index])) {
      throw new SynodeError(
        `${owner}: events[${index}] must be an object with a string "name", ` +
          `but got ${show(list[index])}.`,
      );
    }
  }
  return list as SeenEvent[];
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
