import type { EventLike } from '@synode/core/internal/events';
import { groupBy, nearest } from '@synode/core/internal/utils';
import { type ExplainedIssue, fieldOf } from '@synode/core/internal/validation';
import type { Failure } from './failure-groups.ts';
import { fieldRows } from './field-rows.ts';
import { formatList, quote, truncate } from './format.ts';

/** One failure for each kind of issue in an event. The items of an array count as one field. */
export function schemaFailures(
  event: EventLike,
  issues: readonly ExplainedIssue[],
  place: () => string,
): Failure[] {
  const kinds = groupBy(issues, ({ path, code, received }) => {
    const field = truncate(fieldOf(['payload', ...path]).replace(/\[\d+\]/g, '[]'), 50);
    return received === undefined ? `lacks ${field}` : `has a bad ${field} (${truncate(code, 30)})`;
  });
  return Array.from(kinds, ([kind, [{ path, received, message }]]) => ({
    title: `${quote(event.name)} ${kind}`,
    details: () => [
      ['event', place()],
      ...fieldRows(event, ['payload', ...path], received),
      ['schema', truncate(message, 160)],
    ],
  }));
}

/** What a map has in place of `name`: the name that it may be a misspelling of, or else all. */
export function mapAdvice(name: string, names: readonly string[]): string {
  const similar = nearest(name, names);
  if (similar) return `Is ${quote(name)} a misspelt ${quote(similar)}?`;
  return names.length > 0 ? `The map has ${formatList(names.map(quote))}.` : 'The map is empty.';
}
