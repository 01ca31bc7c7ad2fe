import type { Funnel } from '../../report-data.ts';
import { countFunnel, type FunnelRow } from '../count-funnel.ts';
import { div, element, panel, span } from '../element.ts';
import { after, number, percent, visible } from '../format.ts';
import { inferFunnel } from '../infer-funnel.ts';
import type { Filter, Report } from '../report.ts';
import { journeyTabs } from './journey-tabs.ts';
import { paged } from './paged.ts';

/** A funnel for each of `drawn` or, with none, one for the most common path. */
export function funnelView(
  report: Report,
  drawn: readonly Funnel[],
  all: readonly Funnel[],
  show: (filter: Filter) => void,
): HTMLElement {
  const funnels = drawn.length > 0 ? drawn : [inferFunnel(report.users)];
  const note = span('', 'The most common path');
  const body = div('funnel');

  const tabs = journeyTabs(
    funnels,
    ({ steps }) => steps.length,
    (funnel) => {
      if (funnel.id)
        note.textContent = `Users who take the steps of ${funnel.id}${after(funnel.requires)}`;
      const rows = countFunnel(funnel, all, report.users);
      const whole = Math.max(...rows.map(({ reached }) => reached.length));
      body.replaceChildren(
        paged(rows, { size: 20 }, (row, index) => rowView(report, row, index, whole, show)),
      );
    },
  );
  return panel('Funnel', note, tabs, body);
}

function rowView(
  { colorOf }: Report,
  { name, optional, reached, lost }: FunnelRow,
  index: number,
  whole: number,
  show: (filter: Filter) => void,
): HTMLElement {
  const link = (className: string, text: string, filter: Filter): HTMLElement => {
    const onclick = (): void => {
      show(filter);
    };
    return element('button', { className, title: `Users who ${filter.label}`, onclick }, text);
  };
  const bar = (className: string, users: number): HTMLElement =>
    element('i', { className, style: `width:${(100 * users) / (whole || 1)}%` });
  // Those who miss the first step never entered, so they did not drop off.
  const dropped = index > 0 && lost.length > 0;

  return element(
    'div',
    { className: optional ? 'step optional' : 'step', style: `--color:${colorOf(name)}` },
    span('name', span('clip', visible(name)), optional && span('tag', 'optional')),
    dropped &&
      link('lost', `−${number(lost.length)}`, { label: `stopped before ${name}`, users: lost }),
    link('reached', number(reached.length), {
      label: `reached ${name}`,
      users: reached,
      marks: (event) => event.name === name,
    }),
    span('share', percent(reached.length, whole)),
    div('track', bar('kept', reached.length), dropped && bar('gone', lost.length)),
  );
}
