import { div, element, span } from '../element.ts';
import { clock, date, duration } from '../format.ts';
import type { Filter, Report } from '../report.ts';
import type { PageEvent, User } from '../unpack.ts';
import { eventName } from './event-name.ts';
import { issueView } from './issue-view.ts';
import { paged } from './paged.ts';
import { payloadView } from './payload-view.ts';

const PAGE = 200;

/** One user's events by session, open at the page of the first that is marked or invalid. */
export function timelineView(report: Report, user: User, marks: Filter['marks']): HTMLElement {
  const { events } = user;
  const first = Math.max(0, events.findIndex(marks ?? (({ issues }) => issues)));

  return div(
    '',
    element('h3', {}, 'User ', element('code', {}, user.id || 'with no id')),
    paged(events, { size: PAGE, from: first - (first % PAGE) }, (event, index) => {
      const previous = events[index - 1];
      return div(
        '',
        (previous?.session !== event.session || dayOf(previous) !== dayOf(event)) && divider(event),
        eventView(report, event, previous, marks?.(event) ?? false),
      );
    }),
  );
}

const dayOf = ({ time }: PageEvent): string => (time === null ? 'No timestamp' : date(time));

function divider(event: PageEvent): HTMLElement {
  const session = event.session && span('muted clip', `session ${event.session}`);
  return div('divider', element('b', {}, dayOf(event)), session);
}

function eventView(
  report: Report,
  { id, name, time, payload, vendor, issues }: PageEvent,
  previous: PageEvent | undefined,
  marked: boolean,
): HTMLElement {
  const wait = (time ?? NaN) - (previous?.time ?? NaN);
  const summary = element(
    'summary',
    {},
    span('when muted', time !== null && clock(time)),
    eventName(report, name),
    element('code', { className: 'clip' }, vendor && span('tag', vendor), ...payloadView(payload)),
    span('wait muted', wait >= 0 && `+${duration(wait)}`),
    issues && span('issues', ...issues.map(issueView)),
  );
  const details = element('details', { className: 'event' }, summary);
  details.classList.toggle('invalid', issues !== undefined);
  details.classList.toggle('marked', marked);

  const facts = [name, id && `id ${id}`, time !== null && new Date(time).toISOString()];
  const expand = (): void => {
    details.append(
      element('pre', {}, ...payloadView(payload, { expanded: true })),
      div('facts muted', facts.filter(Boolean).join(' · ')),
    );
  };
  details.addEventListener('toggle', expand, { once: true });
  return details;
}
