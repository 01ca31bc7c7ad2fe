import { maxBy } from '../stats/counting.ts';
import { bestSplit, type Split } from './best-split.ts';
import type { Chain, State, Visit } from './chain.ts';
import { namesWithWrongReach } from './reach.ts';

/** Each pass checks reach anew. It makes at most half of the splits that are left, or else so many. */
const SHORTEST_PASS = 6;

/** Divides states in two, the most useful split first, until none is worth a state. */
export function splitStates(chain: Chain, maxStates: number, minUsers: number): void {
  const { states } = chain;
  for (let before = 0; before < states.length && states.length < maxStates;) {
    before = states.length;
    const wrongReach = namesWithWrongReach(chain);
    const splitOf = (state: State): Split[] =>
      [bestSplit(state, chain, { minUsers, wrongReach }) ?? []].flat();
    const limit = Math.min(before + Math.max((maxStates - before) / 2, SHORTEST_PASS), maxStates);
    let splits = states.flatMap(splitOf);
    while (splits.length > 0 && states.length < limit) {
      const best = maxBy(splits, ({ benefit }) => benefit) as Split;
      const { state } = best;
      const current = best.readsState ? splitOf(state) : [best];
      const halves = current.flatMap((split) => [state, apply(split, states)]);
      splits = [...splits.filter((split) => split.state !== state), ...halves.flatMap(splitOf)];
    }
  }
}

/** Returns the new state. */
function apply({ state, test, qualifier }: Split, states: State[]): State {
  const [moved, kept]: [Visit[], Visit[]] = [[], []];
  // A test may read the state of the visit before, so every test runs before any visit moves.
  for (const visit of state.visits) (test(visit) ? moved : kept).push(visit);
  const added: State = { id: states.length, event: state.event, qualifier, visits: moved };
  for (const visit of moved) visit.state = added;
  state.visits = kept;
  states.push(added);
  return added;
}
