import type { FlowCounts, FlowEdge, NodeId, Tally } from '../count-flow.ts';
import { div, span } from '../element.ts';
import { number } from '../format.ts';
import type { Report } from '../report.ts';
import { eventName } from './event-name.ts';
import { type FlowButtons, nodeLabel } from './flow-buttons.ts';
import { paged } from './paged.ts';

const PAGE = { size: 20 };

const cells = ({ count, users }: Tally): HTMLElement[] =>
  [count, users.length].map((value) => span('', number(value)));

function table(name: string, columns: string[], rows: HTMLElement): HTMLElement {
  const heading = div('columns muted', ...columns.map((column) => span('', column)));
  const view = div(`flow-table ${name.toLowerCase()}`, heading, rows);
  return Object.assign(view, { role: 'group', ariaLabel: name });
}

/** The counts of transitions, drawn or not. */
export function transitionsTable(
  report: Report,
  edges: readonly FlowEdge[],
  buttons: FlowButtons,
): HTMLElement {
  const name = (id: NodeId): HTMLElement =>
    typeof id === 'string' ? eventName(report, id) : span('muted', nodeLabel(id));
  const rows = paged(edges, PAGE, (edge) =>
    buttons.edge(edge, name(edge.from), name(edge.to), ...cells(edge)),
  );
  return table('Transitions', ['From', 'To', 'Times', 'Users'], rows);
}

/** The counts of a flow's events, the most common first. */
export function eventsTable(
  report: Report,
  { nodes }: FlowCounts,
  buttons: FlowButtons,
): HTMLElement {
  const events = [...nodes]
    .flatMap(([id, tally]) => (typeof id === 'string' ? { name: id, tally } : []))
    .sort((a, b) => b.tally.count - a.tally.count);
  const rows = paged(events, PAGE, ({ name, tally }) =>
    buttons.node(name, tally, eventName(report, name), ...cells(tally)),
  );
  return table('Events', ['Event', 'Events', 'Users'], rows);
}
