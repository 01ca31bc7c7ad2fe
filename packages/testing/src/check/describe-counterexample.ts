import type { Event } from '@synode/core';
import { grouped, show } from '@synode/core/internal/utils';
import { clip, count } from '../messages/format.ts';
import type { Finding } from './check-error.ts';
import { textOf } from './run-assertion.ts';

const FIRST_ROWS = 3;
const LAST_ROWS = 11;
const MAX_INDEXES = 20;

/** The run that a finding came from. */
export interface Origin {
  readonly events: number;
  readonly users: number;
  /** The index of each user in the finding, by id. */
  readonly indexes: ReadonlyMap<string, number>;
  readonly timeBudget: number;
}

/** The message of a failed check: what failed, the timeline, and how to replay it. */
export function describeFinding(finding: Finding, origin: Origin): string {
  const { events, only, seed, minimal, cause } = finding;
  const size = (eventCount: number, userCount: number): string =>
    `${count(eventCount, 'event')} of ${count(userCount, 'user')}`;
  const replay = only.length > MAX_INDEXES ? 'error.only' : `[${only.join(', ')}]`;
  return [
    `check failed with ${size(events.length, only.length)}, ` +
      `out of ${size(origin.events, origin.users)}.`,
    ...gist(cause),
    '',
    ...timeline(events, origin.indexes),
    '',
    ...(minimal
      ? []
      : [
          `The time budget of ${grouped(origin.timeBudget)} ms ended, so this is the smallest ` +
            'case so far. Raise timeBudget to go on.',
        ]),
    `To replay it, add { only: ${replay} } to the same options. The seed is ${JSON.stringify(seed)}.`,
  ].join('\n');
}

/** Runners print the whole cause below, so this is its headline and the lines that complete it. */
function gist(cause: unknown): string[] {
  const [headline = '', ...rest] = textOf(cause).split('\n');
  const telling = rest.filter((line) => /^(Expected|Received|•) ?.*: ./.test(line)).slice(0, 2);
  return [headline, ...telling].map((line) => clip(line, 200));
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
    clip(name, 30),
    show(payload, 50) + (marks[index] ?? ''),
  ]);
  const width = (column: number): number =>
    Math.max(...cells.map((row) => row[column]?.length ?? 0));
  const lines = cells.map((row) =>
    `  ${row.map((cell, column) => cell.padEnd(width(column))).join('  ')}`.trimEnd(),
  );
  return hidden > 1 ? lines.toSpliced(FIRST_ROWS, 0, `  … ${count(hidden, 'more event')}`) : lines;
}

/** Points out the damage that the timeline holds but that is easy to read past. */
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
