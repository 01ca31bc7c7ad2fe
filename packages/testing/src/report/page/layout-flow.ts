// Nodes stand in one column. An edge to the next node is straight, other edges down run on the
// right, and edges up and self-loops on the left. Each end of an edge has a height of its own on
// its node, and its count stands there, inside the lanes. So no count can cover another, or a line.
import type { FlowEdge, NodeId } from './count-flow.ts';
import { number } from './format.ts';
import type { FlowPart } from './select-flow.ts';

const MAX_EDGES = 32;
const MAX_LANES = 7;
/** Below this width, lanes are closer and a node's counts may take two lines. */
const NARROW = 480;
const MIN_NODE_WIDTH = 140;
const MAX_NODE_WIDTH = 250;
const ROW_GAP = 34;
const PORT_GAP = 17;
const DIGIT_WIDTH = 7.5;
/** Between a count and its node, and between it and the first lane. */
const LABEL_MARGIN = 12;

export type Point = readonly [x: number, y: number];
export type Direction = 'next' | 'down' | 'up' | 'self';

export interface NodeBox {
  id: NodeId;
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface EdgeRoute {
  edge: FlowEdge;
  direction: Direction;
  /** Its start, its corners and its end. */
  points: Point[];
  /** The centre of its count. */
  label: Point;
}

export interface FlowLayout {
  height: number;
  boxes: NodeBox[];
  routes: EdgeRoute[];
}

/** An edge between two rows. Lanes count outwards from 1, and 0 is none. */
interface Link {
  edge: FlowEdge;
  direction: Direction;
  from: number;
  to: number;
  lane: number;
}

interface Row extends NodeBox {
  ports: Record<'left' | 'right', Link[]>;
}

/** Places the nodes, and as many of the edges as fit in `width` pixels. */
export function layoutFlow({ nodes, edges }: FlowPart, width: number): FlowLayout {
  const isNarrow = width < NARROW;
  const laneGap = isNarrow ? 8 : 16;
  const labelWidth = Math.max(2, ...edges.map(({ count }) => number(count).length)) * DIGIT_WIDTH;
  const labelRoom = labelWidth + 2 * LABEL_MARGIN;
  const links = fitLinks(nodes, edges, (width - MIN_NODE_WIDTH - 2 * labelRoom) / laneGap);

  const margin = (side: Direction): number => labelRoom + lanesOn(links, side) * laneGap;
  const free = width - margin('up') - margin('down');
  const nodeWidth = Math.min(free, MAX_NODE_WIDTH);
  const left = margin('up') + (free - nodeWidth) / 2;

  let bottom = -ROW_GAP;
  const rows = nodes.map((id, row): Row => {
    const ports = { left: portsOf(links, row, 'up'), right: portsOf(links, row, 'down') };
    const textHeight = typeof id !== 'string' ? 30 : nodeWidth < 200 ? 64 : 48;
    const portsHeight = Math.max(ports.left.length, ports.right.length) * PORT_GAP + 8;
    const [top, height] = [bottom + ROW_GAP, Math.max(textHeight, portsHeight)];
    bottom = top + height;
    return { id, left, top, width: nodeWidth, height, ports };
  });

  function route(link: Link): EdgeRoute[] {
    const { edge, direction, lane } = link;
    const [source, target] = [rows[link.from], rows[link.to]];
    if (!source || !target) return [];
    if (direction === 'next') {
      const [x, y] = [left + nodeWidth / 2, source.top + source.height];
      const label: Point = [x + labelRoom / 2 - 4, y + ROW_GAP / 2];
      return [
        {
          edge,
          direction,
          points: [
            [x, y],
            [x, target.top],
          ],
          label,
        },
      ];
    }
    const side = direction === 'down' ? 'right' : 'left';
    const x = (offset: number): number =>
      side === 'right' ? left + nodeWidth + offset : left - offset;
    const y = ({ top, height, ports }: Row, port: number): number =>
      top + height / 2 + (port - (ports[side].length - 1) / 2) * PORT_GAP;
    const start = y(source, source.ports[side].indexOf(link));
    const end = y(target, target.ports[side].lastIndexOf(link));
    const turn = x(labelRoom + lane * laneGap - 3);
    const points: Point[] = [
      [x(0), start],
      [turn, start],
      [turn, end],
      [x(0), end],
    ];
    return [{ edge, direction, points, label: [x(labelRoom / 2 - 4), start] }];
  }

  return { height: Math.max(0, bottom), boxes: rows, routes: links.flatMap(route) };
}

/** Takes the edges in order, and skips each that would need more than `room` lanes in all. */
function fitLinks(nodes: readonly NodeId[], edges: readonly FlowEdge[], room: number): Link[] {
  let links: Link[] = [];
  for (const edge of edges) {
    if (links.length === MAX_EDGES) break;
    const [from, to] = [nodes.indexOf(edge.from), nodes.indexOf(edge.to)];
    const direction = to === from ? 'self' : to < from ? 'up' : to === from + 1 ? 'next' : 'down';
    const tried = withLanes([...links, { edge, direction, from, to, lane: 0 }]);
    const [up, down] = [lanesOn(tried, 'up'), lanesOn(tried, 'down')];
    if (up + down <= Math.max(0, room) && Math.max(up, down) <= MAX_LANES) links = tried;
  }
  return links;
}

/** Short edges get the inner lanes, so that long ones go around them. */
function withLanes(links: readonly Link[]): Link[] {
  const length = ({ from, to }: Link): number => Math.abs(to - from);
  const placed: Link[] = [];
  for (const link of links.toSorted((a, b) => length(a) - length(b))) {
    const taken = placed.filter((other) => overlap(link, other)).map(({ lane }) => lane);
    let lane = link.direction === 'up' || link.direction === 'down' ? 1 : 0;
    while (lane > 0 && taken.includes(lane)) lane++;
    placed.push({ ...link, lane });
  }
  return placed;
}

const overlap = (a: Link, b: Link): boolean =>
  a.direction === b.direction &&
  Math.min(a.from, a.to) < Math.max(b.from, b.to) &&
  Math.min(b.from, b.to) < Math.max(a.from, a.to);

const lanesOn = (links: readonly Link[], side: Direction): number =>
  Math.max(0, ...links.map(({ direction, lane }) => (direction === side ? lane : 0)));

/** The ends of edges on one side of a row, from the top, in an order in which they do not cross. */
function portsOf(links: readonly Link[], row: number, side: Direction): Link[] {
  const here = links.filter(({ from, to }) => from === row || to === row);
  const inLanes = here
    .filter(({ direction }) => direction === side)
    .sort((a, b) => a.lane - b.lane);
  const loops = here.filter(({ direction }) => direction === 'self' && side === 'up');
  return [
    ...inLanes.filter(({ from, to }) => Math.min(from, to) < row),
    ...loops,
    ...loops,
    ...inLanes.filter(({ from, to }) => Math.max(from, to) > row).reverse(),
  ];
}
