import { sum } from '../stats/counting.ts';
import { bestSplit } from './best-split.ts';
import type { Chain, State, Visit } from './chain.ts';

/** A round takes every split that gains at least this share of what the best one does. */
const NEAR_BEST = Number(process.env.NB ?? 1 / 4);

/**
 * Divides states in two for as long as that predicts the next state better. Since it is the next
 * state and not the next name, the states before a split follow suit, and so carry a fact such as
 * "has paid" through a loop.
 */
export function splitStates(chain: Chain, maxStates: number, minUsers: number): void {
  const { states, starts, historyNames } = chain;
  const events = sum(states, ({ visits }) => visits.length);
  // Less than this shows neither in the shares of sequences nor in a funnel.
  const minEffect = Math.min(events / 1000, starts.length / 100) * Number(process.env.ME ?? 1);
  while (states.length < maxStates) {
    const splits = states
      .flatMap((state) => bestSplit(state, { historyNames, minUsers, minEffect }) ?? [])
      .sort((a, b) => b.gain - a.gain);
    const [best] = splits;
    if (!best) return;
    // A test reads the states of the neighbours, so every test runs before any visit moves.
    const halves = splits
      .filter(({ gain }) => gain >= best.gain * NEAR_BEST)
      .slice(0, maxStates - states.length)
      .map((split) => ({ ...split, ...partition(split.state.visits, split.test) }));
    for (const { state, qualifier, moved, kept } of halves) {
      const added: State = { id: states.length, event: state.event, qualifier, visits: moved };
      for (const visit of moved) visit.state = added;
      state.visits = kept;
      states.push(added);
    }
  }
}

function partition(
  visits: readonly Visit[],
  test: (visit: Visit) => boolean,
): { moved: Visit[]; kept: Visit[] } {
  const [moved, kept]: [Visit[], Visit[]] = [[], []];
  for (const visit of visits) (test(visit) ? moved : kept).push(visit);
  return { moved, kept };
}
