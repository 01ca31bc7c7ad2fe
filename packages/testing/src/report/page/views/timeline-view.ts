import { type Child, div, element, span } from '../element.ts';
import { clock, date, duration } from '../format.ts';
import type { Filter, Report } from '../report.ts';
import type { PageEvent, User } from '../unpack.ts';
import { eventName } from './event-name.ts';
import { issueView } from './issue-view.ts';
import { paged } from './paged.ts';
import { payloadView } from './payload-view.ts';

/** How many events a timeline draws at a time. */
export const TIMELINE_PAGE = 200;

/** One user's events by session, open at the page of the first that is marked, failed or invalid. */
export function timelineView(report: Report, user: User, marks: Filter['marks']): HTMLElement {
  const { events } = user;
  const isEveryone = user === report.everyone;
  const firstBad =
    user.failed > 0 ? ({ failures }: PageEvent) => failures : ({ issues }: PageEvent) => issues;
  const first = Math.max(0, events.findIndex(marks ?? firstBad));
  const title = isEveryone
    ? element('h3', {}, 'All events')
    : element('h3', {}, 'User ', element('code', {}, user.id || 'with no id'));

  const page = { size: TIMELINE_PAGE, from: first - (first % TIMELINE_PAGE) };
  const rows = paged(events, page, (event, index) => {
    const previous = events[index - 1];
    const isNewPart =
      previous?.session !== event.session ||
      previous.user !== event.user ||
      dayOf(previous) !== dayOf(event);
    return div(
      '',
      isNewPart && divider(event, isEveryone),
      eventView(report, event, previous, marks?.(event) ?? false),
    );
  });
  return div(report.test ? 'numbered' : '', title, !isEveryone && otherIds(user), rows);
}

function otherIds({ id, events }: User): Child {
  const line = (label: string, ids: (string | undefined)[]): Child => {
    const distinct = [...new Set(ids)].filter(Boolean).join(', ');
    return distinct && span('clip', `${label} ${distinct}`);
  };
  const groups = events.map(({ group }) => group);
  const visitors = events.map(({ anonymousId }) => (anonymousId === id ? undefined : anonymousId));
  const lines = [line('group', groups), line('anonymous id', visitors)];
  return lines.some(Boolean) && div('ids muted', ...lines);
}

const dayOf = ({ time }: PageEvent): string => (time === null ? 'No timestamp' : date(time));

function divider(event: PageEvent, namesUser: boolean): HTMLElement {
  return div(
    'divider',
    element('b', {}, dayOf(event)),
    namesUser && span('muted clip', event.user ? `user ${event.user}` : 'no user id'),
    event.session && span('muted clip', `session ${event.session}`),
  );
}

function eventView(
  report: Report,
  event: PageEvent,
  previous: PageEvent | undefined,
  marked: boolean,
): HTMLElement {
  const { name, time, payload, vendor, issues, row, failures } = event;
  const wait = (time ?? NaN) - (previous?.time ?? NaN);
  const isOneOfMany = (report.test?.failures.length ?? 0) > 1;
  const summary = element(
    'summary',
    {},
    row !== undefined && span('row muted', `[${row}]`),
    span('when muted', time !== null && clock(time)),
    eventName(report, name),
    element(
      'code',
      { className: 'clip' },
      failures && span('badge', isOneOfMany ? `failure ${failures.join(', ')}` : 'failure'),
      vendor && span('tag', vendor),
      ...payloadView(payload),
    ),
    span('wait muted', !Number.isNaN(wait) && `${wait < 0 ? '−' : '+'}${duration(Math.abs(wait))}`),
    issues && span('issues', ...issues.map(issueView)),
  );
  const details = element('details', { className: 'event' }, summary);
  details.classList.toggle('invalid', issues !== undefined);
  details.classList.toggle('failed', failures !== undefined);
  details.classList.toggle('marked', marked);

  const expand = (): void => {
    details.append(div('', ...inFull(event)));
  };
  details.addEventListener('toggle', expand, { once: true });
  return details;
}

function inFull(event: PageEvent): Child[] {
  const { id, name, time, payload, page, context, group, anonymousId } = event;
  const hasOthers = page !== undefined || context !== undefined;
  const parts = Object.entries({ payload, page, context }).flatMap(([key, json]) =>
    json === undefined
      ? []
      : [
          hasOthers && element('h4', { className: 'muted' }, key),
          element('pre', { className: key }, ...payloadView(json, { expanded: true })),
        ],
  );
  const facts = [
    name,
    id && `id ${id}`,
    group && `group ${group}`,
    anonymousId && `anonymous id ${anonymousId}`,
    time !== null && new Date(time).toISOString(),
  ];
  return [...parts, div('facts muted', facts.filter(Boolean).join(' · '))];
}
