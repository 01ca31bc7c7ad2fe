import { sum } from '../stats/counting.ts';
import type { Chain, State } from './chain.ts';
import { transitionsOf } from './transitions.ts';

/** By how much of the users a name's reach may be off, or by more where chance alone explains it. */
const TOLERANCE = 0.02;
const PRECISION = 1e-5;
const MAX_SWEEPS = 300;

/** A state, with the chance that a user in it gets to the name that is being checked. */
interface Node {
  readonly state: State;
  next: readonly { readonly node: Node; readonly share: number }[];
  chance: number;
}

/** The bits of the names that the machine sends to a share of users unlike the log's. */
export function namesWithWrongReach(chain: Chain): number {
  const { starts, states, historyNames } = chain;
  const nodes = states.map((state): Node => ({ state, next: [], chance: 0 }));
  const nodeOf = ({ id }: State): Node => nodes[id] as Node;
  for (const [state, ways] of transitionsOf(chain)) {
    // Going round to the same state changes no chance, and would slow the sweeps.
    const others = ways.filter(({ to }) => to !== state);
    const total = sum(others, ({ visits }) => visits.length);
    nodeOf(state).next = others.flatMap(({ to, visits }) =>
      to ? { node: nodeOf(to), share: visits.length / total } : [],
    );
  }

  let wrong = 0;
  for (const [place, name] of historyNames.entries()) {
    if (!states.some(({ event }) => event === name)) continue;
    solve(nodes, name);
    const bit = 1 << place;
    const real =
      sum(starts, (start) => Number(((start.bit | start.sentLater) & bit) !== 0)) / starts.length;
    const learned = sum(starts, ({ state }) => nodeOf(state).chance) / starts.length;
    const noise = 2 * Math.sqrt((real * (1 - real)) / starts.length);
    if (Math.abs(learned - real) > Math.max(TOLERANCE, noise)) wrong |= bit;
  }
  return wrong;
}

/** Gauss-Seidel iteration. */
function solve(nodes: readonly Node[], name: string): void {
  for (const node of nodes) node.chance = Number(node.state.event === name);
  const open = nodes.filter(({ chance }) => chance === 0);
  for (let sweep = 0, change = 1; sweep < MAX_SWEEPS && change > PRECISION; sweep++) {
    change = 0;
    for (const node of open) {
      let chance = 0;
      for (const way of node.next) chance += way.share * way.node.chance;
      change = Math.max(change, chance - node.chance);
      node.chance = chance;
    }
  }
}
