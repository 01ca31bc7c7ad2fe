import type { Random } from '../random/random.ts';
import type { Fields } from '../utils/guards.ts';
import type { DatasetReader } from './dataset.ts';

/** What a persona's `traits` function is given. */
export interface UserContext {
  readonly random: Random;
  readonly dataset: DatasetReader;
  /** The simulated clock. In a payload function, it is the event's timestamp. */
  readonly now: Date;
  readonly userId: string;
  /** The user's number in the run, from 0. `only` takes these. */
  readonly userIndex: number;
}

/** What the functions in a journey are given. Read it during the call: the next call reuses it. */
export interface Context<State = Fields, Traits = Fields> extends UserContext {
  /** One for each session. Steps may change it. */
  readonly state: State;
  /** One for each user. */
  readonly traits: Traits;
  readonly sessionId: string;
}
