import type { Trace } from '../log/read-log.ts';
import type { Tally } from '../stats/counting.ts';
import { type Chain, firstOrderChain } from './chain.ts';
import { type Endings, learnEndings } from './endings.ts';
import { splitStates } from './split-states.ts';
import { type Transitions, transitionsOf } from './transitions.ts';
import { learnWaits, type Waits } from './waits.ts';

/** Where users go, and when. */
export interface Paths {
  readonly chain: Chain;
  readonly transitions: Transitions;
  readonly endings: Endings | undefined;
  readonly waits: Waits;
}

export function learnPaths(
  traces: readonly Trace[],
  names: ReadonlyMap<string, Tally>,
  { minUsers, maxStates }: { minUsers: number; maxStates: number },
): Paths {
  // Users who start in different states need one more, to choose among those.
  const startAlike = traces.every(([{ name }]) => name === traces[0]?.[0].name);
  const eventStates = startAlike ? maxStates : Math.max(maxStates - 1, 1);
  const chain = firstOrderChain(traces, names, eventStates);
  splitStates(chain, eventStates, minUsers);
  const transitions = transitionsOf(chain);
  return {
    chain,
    transitions,
    endings: learnEndings(chain, transitions),
    waits: learnWaits(transitions, minUsers),
  };
}
