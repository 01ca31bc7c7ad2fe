import type { Event, EventFields } from '@synode/core';
import { SynodeError } from '@synode/core/internal/diagnostics';
import { eventReader, findPath, listIn } from '@synode/core/internal/events';
import { isRecord, messageOf, nearest, show } from '@synode/core/internal/utils';

const NAME = 'eventsFrom';

/** What `vi.fn` and `jest.fn` have in common. */
interface Mock {
  readonly mock: { readonly calls: readonly (readonly unknown[])[] };
}

/**
 * Turns the calls of a mock, or records of any shape, into events for the matchers and the report.
 * The result is a copy of what is there now.
 *
 * @example
 * ```ts
 * import { eventsFrom } from '@synode/testing';
 *
 * // The source may also be a `vi.fn()` or `jest.fn()` that was called as `(name, payload)`.
 * const log = [{ event: 'buy', user: { id: 7 }, properties: { total: 5 } }];
 * const events = eventsFrom(log, { name: 'event', userId: 'user.id', payload: 'properties' });
 * expect(events).toContainEvent('buy', { total: 5 }, { userId: 7 });
 * ```
 */
export function eventsFrom<Source>(
  source: readonly Source[] | { readonly events: readonly Source[] },
  fields?: EventFields<Source>,
): Event[];
export function eventsFrom(source: Mock, fields?: EventFields): Event[];
export function eventsFrom(source: unknown, fields: EventFields = {}): Event[] {
  const read = eventReader(NAME, fields);
  const calls = callsOf(source);
  const records = Array.from(calls ?? listIn(source, NAME), toRecord);
  checkPaths(records, fields);
  return records.map((record, index) => {
    try {
      return read(record, `${calls ? 'call' : 'record'} ${index}`);
    } catch (cause) {
      const example = Array.isArray(record)
        ? "name: '1', payload: '2'"
        : "name: 'event', payload: 'properties'";
      throw new SynodeError(
        `${NAME}: ${messageOf(cause)}\nIt is ${show(record)}. Say where each field is, as in ` +
          `eventsFrom(source, { ${example} }).`,
        { cause },
      );
    }
  });
}

function callsOf(source: unknown): Mock['mock']['calls'] | undefined {
  if (typeof source !== 'function') return undefined;
  const { mock } = source as Partial<Mock>;
  if (Array.isArray(mock?.calls)) return mock.calls as Mock['mock']['calls'];
  throw new SynodeError(
    `${NAME}: the function is not a mock. Make it with vi.fn or jest.fn, or spy on it.`,
  );
}

/**
 * A call with an object first is that object. Any other is its arguments, by position, of which the
 * first two are also `name` and `payload`.
 */
function toRecord(item: unknown): unknown {
  if (!Array.isArray(item)) return item;
  const [name, payload] = item as unknown[];
  if (isRecord(name)) return name;
  return Object.assign(Array.from(item), { name, payload });
}

/** A path that no record has is a mistake, after which every event would have the default. */
function checkPaths(records: readonly unknown[], fields: EventFields): void {
  const [first] = records;
  if (first === undefined) return;
  for (const [field, path] of Object.entries(fields)) {
    if (typeof path !== 'string' || records.some((record) => findPath(record, path))) continue;
    const keys = isRecord(first) ? Object.keys(first) : [];
    // Events may well have no properties, and then nothing in them could be the payload.
    if (field === 'payload' && !records.some(hasObjectField)) continue;
    const guess = nearest(path, keys);
    throw new SynodeError(
      `${NAME}: fields.${field} is ${show(path)}, which no record has. ` +
        (guess ? `Did you mean ${show(guess)}?` : `The first is ${show(first)}.`) +
        ' For a field that may be missing from all, pass a function.',
    );
  }
}

function hasObjectField(record: unknown): boolean {
  return typeof record === 'object' && record !== null && Object.values(record).some(isRecord);
}
