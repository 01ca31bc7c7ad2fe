import { END, type FlowCounts, type FlowEdge, type NodeId, START } from './count-flow.ts';

const MAX_EVENTS = 14;

/** The part of a flow that a diagram may draw. */
export interface FlowPart {
  /** From top to bottom. */
  nodes: NodeId[];
  /** The edges between those nodes, the most important first. */
  edges: FlowEdge[];
}

/** The transitions of `focus`, or all of them. */
export function edgesOf({ edges }: FlowCounts, focus: string | undefined): FlowEdge[] {
  return edges.filter(({ from, to }) => focus === undefined || from === focus || to === focus);
}

/** Picks the events with the most common transitions, of all or of `focus`. */
export function selectFlow(counts: FlowCounts, focus?: string): FlowPart {
  const all = edgesOf(counts, focus);
  // Where users start and end would otherwise lose to the loops, which are far more common.
  const ends = [all.find(({ from }) => from === START), all.find(({ to }) => to === END)];
  const names = new Set<string>(focus === undefined ? [] : [focus]);
  for (const edge of [...ends, ...all]) {
    const added = [edge?.from, edge?.to].filter((id) => typeof id === 'string');
    if (new Set([...names, ...added]).size > MAX_EVENTS) continue;
    for (const name of added) names.add(name);
  }
  if (focus === undefined) {
    for (const id of counts.nodes.keys()) {
      if (typeof id === 'string' && names.size < MAX_EVENTS) names.add(id);
    }
  }

  const isDrawn = (id: NodeId): boolean => typeof id !== 'string' || names.has(id);
  const edges = all.filter(({ from, to }) => isDrawn(from) && isDrawn(to));
  const ordered: NodeId[] = [START, ...inFlowOrder(names, edges), END];
  const nodes = ordered.filter(
    (id) => typeof id === 'string' || edges.some(({ from, to }) => from === id || to === id),
  );
  // Each node's main way in and out comes first, so that a rare one is not left unconnected.
  const main = new Set(
    nodes.flatMap((id) => [
      edges.find(({ from, to }) => to === id && from !== id),
      edges.find(({ from, to }) => from === id && to !== id),
    ]),
  );
  const rank = (edge: FlowEdge): number => (ends.includes(edge) ? 0 : main.has(edge) ? 1 : 2);
  return { nodes, edges: edges.sort((a, b) => rank(a) - rank(b)) };
}

/**
 * Next comes the event that is most often entered from those already placed, as a share of its
 * entries, so that most transitions lead downwards. Of equals, one on which most paths end waits,
 * and otherwise the one that most often follows the last is taken.
 */
function inFlowOrder(names: ReadonlySet<string>, edges: readonly FlowEdge[]): string[] {
  const placed: string[] = [];
  const entries = (name: string, isFrom: (id: NodeId) => boolean): number =>
    edges.reduce((sum, { from, to, count }) => sum + (to === name && isFrom(from) ? count : 0), 0);
  const share = (name: string): number =>
    entries(name, (id) => typeof id !== 'string' || placed.includes(id)) /
    (entries(name, (id) => id !== name) || 1);
  const fromLast = (name: string): number => entries(name, (id) => id === (placed.at(-1) ?? START));
  const finality = (name: string): number =>
    edges.find(({ from }) => from === name)?.to === END ? 1 : 0;

  const rest = [...names];
  while (rest.length > 0) {
    rest.sort(
      (a, b) => share(b) - share(a) || finality(a) - finality(b) || fromLast(b) - fromLast(a),
    );
    placed.push(...rest.splice(0, 1));
  }
  return placed;
}
