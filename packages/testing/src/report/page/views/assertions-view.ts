import type { TestFailure } from '../../report-data.ts';
import { type Child, element, panel, span } from '../element.ts';
import { plural } from '../format.ts';
import { type Filter, type Report, usersWith } from '../report.ts';

/** How a matcher's message names an event. */
const ROW = /((?<![\w.])events\[\d+\])/;

/** A panel for each of a test's failures, with its message as the runner printed it. */
export function assertionsView(
  report: Report,
  failures: readonly TestFailure[],
  show: (filter: Filter) => void,
): HTMLElement[] {
  function link(text: string, label: string, rows: readonly number[]): HTMLElement {
    const onclick = (): void => {
      const wanted = new Set<number | undefined>(rows);
      show(usersWith(report.users, label, ({ row }) => wanted.has(row)));
    };
    return element('button', { className: 'link', onclick }, text);
  }

  function linked(part: string, index: number): Child {
    const row = index % 2 === 1 ? Number(part.slice('events['.length, -1)) : NaN;
    return row < report.events.length ? link(part, part, [row]) : part;
  }

  function lineView(line: string): HTMLElement {
    const tone = line.startsWith('+ ') ? 'bad' : line.startsWith('- ') ? 'good' : '';
    return span(tone, ...line.split(ROW).map(linked));
  }

  return failures.map(({ message, rows }, index) => {
    const title = failures.length > 1 ? `Failure ${index + 1}` : 'Failure';
    const marked = `${plural(rows.length, 'event')} marked`;
    const [headline = '', ...lines] = message.split('\n');
    const view = panel(
      title,
      rows.length > 0 && link(marked, title.toLowerCase(), rows),
      // Only the first is open, which keeps the timeline in view.
      element(
        'details',
        { open: index === 0 },
        element('summary', { className: 'headline' }, ...headline.split(ROW).map(linked)),
        element(
          'pre',
          { tabIndex: 0 },
          ...lines.join('\n').replace(/^\n/, '').split(/^/m).map(lineView),
        ),
      ),
    );
    view.classList.add('assertion');
    return view;
  });
}
