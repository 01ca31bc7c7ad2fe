import type { Log } from '../log/read-log.ts';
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
  log: Log,
  { minUsers, maxStates }: { minUsers: number; maxStates: number },
): Paths {
  // Users who start in different states need one more, to choose among those.
  const startAlike = new Set(log.traces.map(([first]) => first.name)).size === 1;
  const eventStates = startAlike ? maxStates : Math.max(maxStates - 1, 1);
  const chain = firstOrderChain(log, eventStates);
  splitStates(chain, eventStates, minUsers);
  const transitions = transitionsOf(chain);
  return {
    chain,
    transitions,
    endings: learnEndings(chain, transitions),
    waits: learnWaits(transitions, minUsers),
  };
}
