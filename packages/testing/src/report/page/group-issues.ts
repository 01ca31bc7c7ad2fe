import type { Issue } from '../report-data.ts';
import type { PageEvent } from './unpack.ts';

/** Similar failures: those of one event name, at one field, with one message. */
export interface IssueGroup {
  name: string;
  /** The first one, with any array index in its field left out. */
  issue: Issue;
  events: Set<PageEvent>;
}

/** The kinds of schema failure among `events`, the most common first. */
export function groupIssues(events: readonly PageEvent[]): IssueGroup[] {
  const groups = new Map<string, IssueGroup>();
  for (const event of events) {
    for (const issue of event.issues ?? []) {
      const field = issue.field.replaceAll(/\[\d+\]/g, '[]');
      const key = JSON.stringify([event.name, field, issue.message]);
      const group = groups.get(key) ?? {
        name: event.name,
        issue: { ...issue, field },
        events: new Set(),
      };
      group.events.add(event);
      groups.set(key, group);
    }
  }
  return [...groups.values()].sort((a, b) => b.events.size - a.events.size);
}
