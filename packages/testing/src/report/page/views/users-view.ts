import { choose, div, element, panel, span } from '../element.ts';
import { number, plural } from '../format.ts';
import { usersWith, type Filter, type Report } from '../report.ts';
import type { PageEvent, User } from '../unpack.ts';
import { paged } from './paged.ts';
import { timelineView } from './timeline-view.ts';

const MAX_DOTS = 24;

/** The list of users beside one user's timeline. `show` narrows the list and scrolls to it. */
export function usersView(report: Report): { view: HTMLElement; show: (filter: Filter) => void } {
  const everyone: Filter = {
    label: '',
    users: report.users.toSorted((a, b) => Math.sign(b.failures) - Math.sign(a.failures)),
  };
  let filter = everyone;

  const count = span('');
  const list = div('user-list');
  const timeline = div('timeline');
  const chip = element('button', { className: 'chip clip', title: 'Show all users' });
  const placeholder = 'Search ids, names and payloads';
  const search = element('input', { type: 'search', placeholder, ariaLabel: placeholder });

  function draw(): void {
    const { users, marks } = searched(filter, search.value);
    count.textContent = `${number(users.length)} of ${number(report.users.length)}`;
    chip.hidden = filter === everyone;
    chip.textContent = filter.label;
    timeline.replaceChildren(div('empty', 'No user matches.'));
    list.replaceChildren(
      paged(users, { size: 50 }, (user) =>
        userButton(report, user, () => {
          timeline.replaceChildren(timelineView(report, user, marks));
          const target = timeline.querySelector<HTMLElement>('.marked, .event.invalid');
          timeline.scrollTop = (target?.offsetTop ?? 0) - timeline.clientHeight / 2;
        }),
      ),
    );
    list.scrollTop = 0;
    list.querySelector('button')?.click();
  }

  function apply(next: Filter): void {
    filter = next;
    search.value = '';
    draw();
  }

  search.oninput = draw;
  chip.onclick = () => {
    apply(everyone);
  };
  const view = panel('Users', count, div('users', list, timeline));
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

function searched(filter: Filter, text: string): Filter {
  const query = text.trim().toLowerCase();
  if (query === '') return filter;
  const has = (value: string, part = query): boolean => value.toLowerCase().includes(part);
  // A payload is JSON, in which quotes and backslashes are escaped.
  const escaped = JSON.stringify(query).slice(1, -1);
  const marks = ({ id, name, session, payload }: PageEvent): boolean =>
    has(name) ||
    has(payload) ||
    (escaped !== query && has(payload, escaped)) ||
    has(id) ||
    has(session);
  const byEvent = usersWith(filter.users, filter.label, marks);
  const byId = filter.users.filter(({ id }) => has(id));
  return { ...byEvent, users: [...new Set([...byId, ...byEvent.users])] };
}

function userButton({ colorOf }: Report, user: User, open: () => void): HTMLElement {
  const dots = user.events
    .slice(0, MAX_DOTS)
    .map(({ name }) => element('i', { style: `background:${colorOf(name)}` }));
  const button = element(
    'button',
    { className: 'user' },
    element('code', { className: 'clip' }, user.id || 'no user id'),
    user.failures > 0 && span('badge', `${number(user.failures)} invalid`),
    span('strip', ...dots),
    span('muted', plural(user.events.length, 'event')),
  );
  button.onclick = () => {
    choose(button);
    open();
  };
  return button;
}
