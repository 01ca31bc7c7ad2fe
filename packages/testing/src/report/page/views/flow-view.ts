import type { Flow, Funnel } from '../../report-data.ts';
import { countFlow, type FlowCounts } from '../count-flow.ts';
import { div, element, panel, span } from '../element.ts';
import { after, number, plural, visible } from '../format.ts';
import { type FlowLayout, layoutFlow } from '../layout-flow.ts';
import type { Filter, Report } from '../report.ts';
import { edgesOf, selectFlow } from '../select-flow.ts';
import { flowButtons } from './flow-buttons.ts';
import { flowDiagram } from './flow-diagram.ts';
import { eventsTable, transitionsTable } from './flow-tables.ts';
import { journeyTabs } from './journey-tabs.ts';

/** For each journey with a state machine, a diagram beside the tables of all its counts. */
export function flowView(
  report: Report,
  flows: readonly Flow[],
  funnels: readonly Funnel[],
  show: (filter: Filter) => void,
): HTMLElement {
  const buttons = flowButtons(show);
  const note = span('');
  const body = div('flow');
  let fitWidth: (() => void) | undefined;

  function open(flow: Flow): void {
    const counts = countFlow(flow, funnels, report.users);
    const [drawing, tables, omitted] = [div('drawing'), div('tables'), div('omitted muted')];
    const select = focusSelect(flow);

    function draw(): void {
      const focus = flow.names[select.selectedIndex - 1];
      const [part, edges] = [selectFlow(counts, focus), edgesOf(counts, focus)];
      tables.replaceChildren(
        transitionsTable(report, edges, buttons),
        eventsTable(report, counts, buttons),
      );
      let width = NaN;
      fitWidth = () => {
        if (width === drawing.clientWidth) return;
        width = drawing.clientWidth;
        const layout = layoutFlow(part, width);
        drawing.replaceChildren(flowDiagram(report, counts, layout, buttons));
        omitted.textContent = omissions(flow, edges, layout);
      };
      // The width is known once the caller has placed the view.
      queueMicrotask(fitWidth);
    }

    note.textContent = `How often users go from one event of ${flow.id} to the next${after(flow.requires)}`;
    const notes = div('notes', sharingNote(flow, counts, show), omitted);
    if (counts.edges.length === 0) {
      body.replaceChildren(notes, div('empty', 'No user takes this journey.'));
      return;
    }
    body.replaceChildren(notes, select, drawing, tables);
    select.onchange = draw;
    draw();
  }

  addEventListener('resize', () => fitWidth?.());
  const tabs = journeyTabs(flows, ({ names }) => names.length, open);
  return panel('Flow', note, tabs, body);
}

function focusSelect({ names }: Flow): HTMLSelectElement {
  const options = ['All transitions', ...names.map((name) => `To and from ${visible(name)}`)];
  return element(
    'select',
    { ariaLabel: 'Transitions to show' },
    ...options.map((text) => element('option', {}, text)),
  );
}

function omissions({ names }: Flow, edges: FlowCounts['edges'], layout: FlowLayout): string {
  const events = layout.boxes.filter(({ id }) => typeof id === 'string').length;
  if (events === names.length && layout.routes.length === edges.length) return '';
  return (
    `The diagram has ${number(events)} of ${plural(names.length, 'event')} and ` +
    `${number(layout.routes.length)} of ${plural(edges.length, 'transition')}. The tables have all.`
  );
}

function sharingNote(
  { sharesWith }: Flow,
  { leftOut }: FlowCounts,
  show: (filter: Filter) => void,
): HTMLElement {
  const onclick = (): void => {
    show({ label: 'left out of the flow', users: leftOut });
  };
  const link = element('button', { className: 'link', onclick }, plural(leftOut.length, 'user'));
  return div(
    'sharing muted',
    sharesWith.length > 0 && `Shares event names with ${sharesWith.join(' and ')}.`,
    ...(leftOut.length > 0 ? [' Left out, as another journey fits better: ', link, '.'] : []),
  );
}
