import { element, panel, span } from '../element.ts';
import { plural } from '../format.ts';
import { groupIssues } from '../group-issues.ts';
import { type Filter, type Report, usersWith } from '../report.ts';
import { eventName } from './event-name.ts';
import { issueView } from './issue-view.ts';
import { paged } from './paged.ts';

/** Each kind of schema failure, if there is any. */
export function failuresView(
  report: Report,
  show: (filter: Filter) => void,
): HTMLElement | undefined {
  const groups = groupIssues(report.events);
  if (groups.length === 0) return undefined;

  const rows = paged(groups, { size: 6 }, ({ name, issue, events }) => {
    const onclick = (): void => {
      show(usersWith(report.users, `invalid ${name} ${issue.field}`, (event) => events.has(event)));
    };
    return element(
      'button',
      { className: 'failure', onclick },
      eventName(report, name),
      issueView(issue),
      span('badge', plural(events.size, 'event')),
    );
  });
  return panel('Schema failures', plural(groups.length, 'kind'), rows);
}
