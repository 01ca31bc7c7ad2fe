import type { Funnel } from '../../report-data.ts';
import { countFunnel, type FunnelRow } from '../count-funnel.ts';
import { choose, div, element, panel, span } from '../element.ts';
import { number, percent, visible } from '../format.ts';
import { inferFunnel } from '../infer-funnel.ts';
import type { Filter, Report } from '../report.ts';
import { paged } from './paged.ts';

/** A funnel for each journey or, with no journeys, one for the most common path. */
export function funnelView(
  report: Report,
  defined: readonly Funnel[],
  show: (filter: Filter) => void,
): HTMLElement {
  const funnels = defined.length > 0 ? defined : [inferFunnel(report.users)];
  const note = span('', 'The most common path');
  const body = div('funnel');

  const tabs = funnels.map((funnel) => {
    const tab = element('button', {}, funnel.id);
    tab.onclick = () => {
      choose(tab);
      const after = funnel.requires.length > 0 ? `, after ${funnel.requires.join(' and ')}` : '';
      if (funnel.id) note.textContent = `Users who take the steps of ${funnel.id}${after}`;
      const rows = countFunnel(funnel, funnels, report.users);
      const whole = Math.max(...rows.map(({ reached }) => reached.length));
      body.replaceChildren(
        paged(rows, { size: 20 }, (row, index) => rowView(report, row, index, whole, show)),
      );
    };
    return tab;
  });
  const tabBar = div('tabs', ...tabs);

  // The longest funnel is most likely the one that the reader came for.
  const lengths = funnels.map(({ steps }) => steps.length);
  tabs[lengths.indexOf(Math.max(...lengths))]?.click();

  return panel('Funnel', note, tabs.length > 1 && tabBar, body);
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
