import type { EventLike } from '@synode/core/internal/events';
import { groupBy, nearest } from '@synode/core/internal/utils';
import { type ExplainedIssue, fieldOf } from '@synode/core/internal/validation';
import type { Fault } from './failure-groups.ts';
import { fieldRows } from './field-rows.ts';
import { clip, list, quote } from './format.ts';

/** One fault for each kind of issue in an event. The items of an array count as one field. */
export function schemaFaults(
  event: EventLike,
  issues: readonly ExplainedIssue[],
  place: () => string,
): Fault[] {
  const kinds = groupBy(issues, ({ path, code, received }) => {
    const field = clip(fieldOf(['payload', ...path]).replace(/\[\d+\]/g, '[]'), 50);
    return received === undefined ? `lacks ${field}` : `has a bad ${field} (${clip(code, 30)})`;
  });
  return Array.from(kinds, ([kind, [{ path, received, message }]]) => ({
    title: `${quote(event.name)} ${kind}`,
    details: () => [
      ['event', place()],
      ...fieldRows(event, ['payload', ...path], received),
      ['schema', clip(message, 160)],
    ],
  }));
}

/** What a map has in place of `name`: the name that it may be a misspelling of, or else all. */
export function mapAdvice(name: string, names: readonly string[]): string {
  const similar = nearest(name, names);
  if (similar) return `Is ${quote(name)} a misspelt ${quote(similar)}?`;
  return names.length > 0 ? `The map has ${list(names.map(quote))}.` : 'The map is empty.';
}
