import { SynodeError } from '../synode-error.ts';
import { show } from '../utils/format.ts';
import { isRecord, isThenable } from '../utils/guards.ts';

/** An event from any source. Only its name is sure to be there. */
export interface EventLike {
  readonly name: string;
  readonly id?: unknown;
  readonly userId?: unknown;
  readonly anonymousId?: unknown;
  readonly groupId?: unknown;
  readonly sessionId?: unknown;
  readonly timestamp?: unknown;
  readonly payload?: unknown;
  readonly vendor?: unknown;
  readonly kind?: unknown;
  readonly page?: unknown;
  readonly context?: unknown;
}

/** Whether `value` can be checked as an event. */
export function isEventLike(value: unknown): value is EventLike {
  return (
    typeof value === 'object' && typeof (value as Partial<EventLike> | null)?.name === 'string'
  );
}

/** The events in an array, or in anything with `events`. Throws on all else. */
export function eventsOf(source: unknown, owner = 'expect'): readonly EventLike[] {
  return Array.from(listIn(source, owner), (item, index) => asEvent(item, index, owner));
}

/** The list in `source`, with its items still to be passed through `asEvent`. */
export function listIn(source: unknown, owner: string): readonly unknown[] {
  const list = isRecord(source) ? source.events : source;
  if (Array.isArray(list)) return list;
  throw new SynodeError(
    `${owner}: expected an array of events, or an object with one in "events", ` +
      `but got ${describe(source)}`,
  );
}

/** Throws unless the item at `index` of a list is an event. */
export function asEvent(item: unknown, index: number, owner: string): EventLike {
  if (isEventLike(item)) return item;
  const forText = typeof item === 'string' ? ` Write { name: ${show(item)} }.` : '';
  const advice = isRecord(item) ? ' To read another shape, use eventsFrom.' : forText;
  throw new SynodeError(
    `${owner}: events[${index}] must be an object with a string "name", but got ${show(item)}.${advice}`,
  );
}

function describe(source: unknown): string {
  if (isThenable(source)) return 'a promise. Await it first.';
  if (typeof source === 'function' && 'mock' in source) return 'a mock. Wrap it in eventsFrom.';
  if (isEventLike(source)) return 'one event. Put it in an array, or use toMatchEventSchema.';
  if (isRecord(source)) {
    if (Symbol.asyncIterator in source) return 'a stream. Read it into an array first.';
    if (typeof source.events === 'number') {
      return "a run's summary. Use collect, or pass the run's InMemoryAdapter.";
    }
  }
  return `${show(source)}.`;
}
