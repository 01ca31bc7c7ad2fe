import { choose, div, element, panel, span } from '../element.ts';
import { number, plural } from '../format.ts';
import { type Filter, type Report, usersWith } from '../report.ts';
import type { PageEvent, User } from '../unpack.ts';
import { paged } from './paged.ts';
import { TIMELINE_PAGE, timelineView } from './timeline-view.ts';

const MAX_DOTS = 24;

/** The list of users beside one user's timeline. `show` narrows the list and scrolls to it. */
export function usersView(report: Report): { view: HTMLElement; show: (filter: Filter) => void } {
  const rank = ({ failed, invalid }: User): number => 2 * Math.sign(failed) + Math.sign(invalid);
  const unfiltered: Filter = {
    label: '',
    users: report.users.toSorted((a, b) => rank(b) - rank(a)),
  };
  let filter = unfiltered;
  const { everyone } = report;
  const isOneUser = report.users.length === 1;

  const count = span('');
  const list = div('user-list');
  const timeline = div('timeline');
  const chip = element('button', { className: 'chip clip', title: 'Show all users' });
  const placeholder = 'Search ids, names and payloads';
  const search = element('input', { type: 'search', placeholder, ariaLabel: placeholder });

  function draw(): void {
    const { users, marks } = searched(filter, search.value);
    count.textContent = isOneUser
      ? ''
      : `${number(users.length)} of ${number(report.users.length)}`;
    chip.hidden = filter === unfiltered;
    chip.textContent = filter.label;
    timeline.replaceChildren(div('empty', isOneUser ? 'No event matches.' : 'No user matches.'));
    const listed = everyone && users.length > 0 ? [everyone, ...users] : users;
    list.replaceChildren(
      paged(listed, { size: 50 }, (user) =>
        userButton(report, user, () => {
          timeline.replaceChildren(timelineView(report, user, marks));
          const target = ['.marked', '.failed', '.invalid']
            .map((selector) => timeline.querySelector<HTMLElement>(selector))
            .find(Boolean);
          timeline.scrollTop = (target?.offsetTop ?? 0) - visibleHeight(timeline) / 2;
        }),
      ),
    );
    list.scrollTop = 0;
    // Among many events, those of the first user who failed say more than all of them do.
    const opened = everyone && everyone.events.length > TIMELINE_PAGE ? 1 : 0;
    list.querySelectorAll('button')[opened]?.click();
  }

  function apply(next: Filter): void {
    filter = next;
    search.value = '';
    draw();
  }

  search.oninput = draw;
  chip.onclick = () => {
    apply(unfiltered);
  };
  const view = isOneUser
    ? panel('Timeline', count, div('users alone', list, timeline))
    : panel('Users', count, div('users', list, timeline));
  view.firstElementChild?.append(div('tools', chip, search));
  // Scrolling to an event needs a layout, which exists once the caller has placed the view.
  queueMicrotask(draw);

  return {
    view,
    show(next) {
      apply(next);
      view.scrollIntoView({ block: 'nearest' });
    },
  };
}

/** A panel above the timeline may leave only its top in the window. */
function visibleHeight(timeline: HTMLElement): number {
  const inWindow = innerHeight - timeline.getBoundingClientRect().top;
  return inWindow > 0 ? Math.min(inWindow, timeline.clientHeight) : timeline.clientHeight;
}

function searched(filter: Filter, text: string): Filter {
  const query = text.trim().toLowerCase();
  if (query === '') return filter;
  const has = (value: string, part = query): boolean => value.toLowerCase().includes(part);
  // A payload is JSON, in which quotes and backslashes are escaped.
  const escaped = JSON.stringify(query).slice(1, -1);
  const hasInJson = (json: string): boolean =>
    has(json) || (escaped !== query && has(json, escaped));
  const marks = (event: PageEvent): boolean =>
    has(event.name) ||
    hasInJson(event.payload) ||
    hasInJson(event.page ?? '') ||
    hasInJson(event.context ?? '') ||
    has(event.id) ||
    has(event.session) ||
    has(event.group ?? '') ||
    has(event.anonymousId ?? '');
  const byEvent = usersWith(filter.users, filter.label, marks);
  const byId = filter.users.filter(({ id }) => has(id));
  return { ...byEvent, users: [...new Set([...byId, ...byEvent.users])] };
}

function userButton({ colorOf, everyone }: Report, user: User, open: () => void): HTMLElement {
  const dots = user.events
    .slice(0, MAX_DOTS)
    .map(({ name }) => element('i', { style: `background:${colorOf(name)}` }));
  const badge =
    (user.failed > 0 && `${number(user.failed)} marked`) ||
    (user.invalid > 0 && `${number(user.invalid)} invalid`);
  const button = element(
    'button',
    { className: 'user' },
    element(
      'code',
      { className: 'clip' },
      user === everyone ? 'All events' : user.id || 'no user id',
    ),
    badge && span('badge', badge),
    span('strip', ...dots),
    span('muted', plural(user.events.length, 'event')),
  );
  button.onclick = () => {
    choose(button);
    open();
  };
  return button;
}
