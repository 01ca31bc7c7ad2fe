import type { FlowCounts, Tally } from '../count-flow.ts';
import { div, span, svg } from '../element.ts';
import { number, plural } from '../format.ts';
import type { EdgeRoute, FlowLayout, NodeBox, Point } from '../layout-flow.ts';
import type { Report } from '../report.ts';
import { eventName } from './event-name.ts';
import { type FlowButtons, nodeLabel } from './flow-buttons.ts';

const ARROW_LENGTH = 8;
const CORNER = 8;

/** Each node is followed by the edges that leave it, which is the order for the keyboard. */
export function flowDiagram(
  report: Report,
  { nodes }: FlowCounts,
  { height, boxes, routes }: FlowLayout,
  buttons: FlowButtons,
): HTMLElement {
  const most = Math.max(...routes.map(({ edge }) => edge.count));
  const parts = boxes.flatMap((box) => {
    const tally = nodes.get(box.id);
    const leaving = routes.filter(({ edge }) => edge.from === box.id);
    return [
      tally && nodeView(report, box, tally, buttons),
      ...leaving.map((route) => edgeView(route, most, buttons)),
    ];
  });
  const diagram = div('diagram', ...parts);
  diagram.style.height = `${height}px`;
  return Object.assign(diagram, { role: 'group', ariaLabel: 'Diagram' });
}

function nodeView(report: Report, box: NodeBox, tally: Tally, buttons: FlowButtons): HTMLElement {
  const { id, left, top, width, height } = box;
  const isEvent = typeof id === 'string';
  const node = buttons.node(
    id,
    tally,
    isEvent ? eventName(report, id) : span('name', nodeLabel(id)),
    span(
      'counts muted',
      isEvent && span('', plural(tally.count, 'event')),
      span('', plural(tally.users.length, 'user')),
    ),
  );
  node.className = isEvent ? 'node' : 'node terminal';
  node.style.cssText = `left:${left}px;top:${top}px;width:${width}px;height:${height}px`;
  return node;
}

function edgeView(route: EdgeRoute, most: number, buttons: FlowButtons): HTMLElement {
  const { edge, direction, points, label } = route;
  const button = buttons.edge(edge, number(edge.count));
  button.style.cssText = `left:${label[0]}px;top:${label[1]}px`;

  const line = linePath(points);
  const drawing = svg(
    'svg',
    { 'aria-hidden': 'true' },
    svg('path', { class: 'target', d: line }),
    svg('path', { class: 'line', d: line, 'stroke-width': 1 + 3 * Math.sqrt(edge.count / most) }),
    svg('path', { class: 'arrow', d: arrowPath(points) }),
  );
  drawing.onclick = () => {
    button.click();
  };
  return Object.assign(div(`edge ${direction}`, drawing, button), { title: button.title });
}

/** The point at `distance` from `start` on the way to `end`. */
function towards(start: Point, end: Point | undefined, distance: number): Point {
  const [[x, y], [endX, endY]] = [start, end ?? start];
  return [x + Math.sign(endX - x) * distance, y + Math.sign(endY - y) * distance];
}

/** It has round corners, and stops at the arrow, whose tip a thick line would cover. */
function linePath(points: readonly Point[]): string {
  const commands = points.map((point, index) => {
    const [previous, next] = [points[index - 1], points[index + 1]];
    if (!previous) return `M${point.join()}`;
    if (!next) return `L${towards(point, previous, ARROW_LENGTH - 1).join()}`;
    const [before, after] = [towards(point, previous, CORNER), towards(point, next, CORNER)];
    return `L${before.join()}Q${point.join()} ${after.join()}`;
  });
  return commands.join('');
}

function arrowPath(points: readonly Point[]): string {
  const tip = points.at(-1) ?? [0, 0];
  const [x, y] = towards(tip, points.at(-2), ARROW_LENGTH);
  const [acrossX, acrossY] = [(y - tip[1]) * 0.6, (x - tip[0]) * 0.6];
  return `M${tip.join()}L${x + acrossX},${y + acrossY}L${x - acrossX},${y - acrossY}Z`;
}
