import type { Event } from '@synode/core';
import { formatCount, show } from '@synode/core/internal/utils';
import { pluralize, truncate } from '../messages/format.ts';
import type { Counterexample } from './check-error.ts';
import { textOf } from './run-assertion.ts';

const FIRST_ROWS = 3;
const LAST_ROWS = 11;
const MAX_INDEXES = 20;

/** The run that a counterexample came from. */
export interface Origin {
  readonly events: number;
  readonly users: number;
  /** The index of each user in the counterexample, by id. */
  readonly indexes: ReadonlyMap<string, number>;
  readonly timeBudget: number;
}

/** The message of a failed check: what failed, the timeline, and how to replay it. */
export function describeCounterexample(counterexample: Counterexample, origin: Origin): string {
  const { events, only, seed, minimal, cause } = counterexample;
  const size = (eventCount: number, userCount: number): string =>
    `${pluralize(eventCount, 'event')} of ${pluralize(userCount, 'user')}`;
  const replay = only.length > MAX_INDEXES ? 'error.only' : `[${only.join(', ')}]`;
  return [
    `check failed with ${size(events.length, only.length)}, ` +
      `out of ${size(origin.events, origin.users)}.`,
    ...summarizeError(cause),
    '',
    ...timeline(events, origin.indexes),
    '',
    ...(minimal
      ? []
      : [
          `The time budget of ${formatCount(origin.timeBudget)} ms ended, so this is the smallest ` +
            'case so far. Raise timeBudget to go on.',
        ]),
    `To replay it, add { only: ${replay} } to the same options. The seed is ${JSON.stringify(seed)}.`,
  ].join('\n');
}

/** Runners print the whole cause below, so this is its headline and the lines that complete it. */
function summarizeError(cause: unknown): string[] {
  const [headline = '', ...rest] = textOf(cause).split('\n');
  const valueLines = rest.filter((line) => /^(Expected|Received|•) ?.*: ./.test(line)).slice(0, 2);
  return [headline, ...valueLines].map((line) => truncate(line, 200));
}

function timeline(events: readonly Event[], indexes: Origin['indexes']): string[] {
  const marks = deliveryMarks(events);
  const numbered = [...events.entries()];
  const hidden = events.length - FIRST_ROWS - LAST_ROWS;
  const shown = hidden > 1 ? numbered.toSpliced(FIRST_ROWS, hidden) : numbered;
  const cells = shown.map(([index, { userId, timestamp, name, payload }]) => [
    `#${index}`,
    `user ${String(indexes.get(userId))}`,
    timestamp.toISOString(),
    truncate(name, 30),
    show(payload, 50) + (marks[index] ?? ''),
  ]);
  const width = (column: number): number =>
    Math.max(...cells.map((row) => row[column]?.length ?? 0));
  const lines = cells.map((row) =>
    `  ${row.map((cell, column) => cell.padEnd(width(column))).join('  ')}`.trimEnd(),
  );
  return hidden > 1
    ? lines.toSpliced(FIRST_ROWS, 0, `  … ${pluralize(hidden, 'more event')}`)
    : lines;
}

/** Marks duplicate and late events, which are easy to overlook in a timeline. */
function deliveryMarks(events: readonly Event[]): string[] {
  const firstWithId = new Map<string, number>();
  const newest = new Map<string, number>();
  return events.map(({ id, userId, timestamp }, index) => {
    const original = firstWithId.get(id);
    if (original !== undefined) return `  ← duplicate of #${original}`;
    firstWithId.set(id, index);
    if (+timestamp < (newest.get(userId) ?? -Infinity)) return '  ← late';
    newest.set(userId, +timestamp);
    return '';
  });
}
