import { groupBy } from '@synode/core/internal/utils';
import { type Chain, type State, type Visit, wayOut } from './chain.ts';

/** One way out of a state. */
export interface Transition {
  readonly from: State;
  /** With none, the user ends. */
  readonly to: State | undefined;
  readonly newSession: boolean;
  /** The visits to `from` that left this way. */
  readonly visits: readonly Visit[];
}

/** Each state's transitions, the most common first. */
export type Transitions = ReadonlyMap<State, readonly Transition[]>;

export function transitionsOf({ states }: Chain): Transitions {
  return new Map(
    states.map((from) => {
      const ways = [...groupBy(from.visits, wayOut).values()].sort((a, b) => b.length - a.length);
      const transitions = ways.map((visits): Transition => {
        const [{ next }] = visits;
        return { from, to: next?.state, newSession: next?.startsSession ?? false, visits };
      });
      return [from, transitions];
    }),
  );
}
