import type { Random } from '../random/random.ts';
import type { Fields } from '../utils/guards.ts';
import type { DatasetReader } from './dataset.ts';

/** A type that is not known here, and that must fit wherever the real one does. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- One list holds journeys of every state and traits.
export type Erased = any;

/** The account that a user belongs to. It is frozen. */
interface Group<Traits> {
  /** A UUID: the `groupId` of the user's events. */
  readonly id: string;
  /** The same for every member. */
  readonly traits: Readonly<Traits>;
  /** The user's number in the group, from 0. */
  readonly member: number;
  readonly size: number;
}

/** What a persona's `traits` function is given. */
export interface UserContext<GroupTraits = Erased> {
  readonly random: Random;
  readonly dataset: DatasetReader;
  /** The simulated clock. In a payload function, it is the event's timestamp. */
  readonly now: Date;
  /** In a payload function, it is the event's `userId`, also while the user is anonymous. */
  readonly userId: string;
  /** The user's number in the run, from 0. `only` takes these. */
  readonly userIndex: number;
  /** `undefined` unless the run or a journey has `groups`. */
  readonly group: Group<GroupTraits>;
}

/** What a journey's `chance` and `sessions` are given, before any visit. */
export interface JourneyContext<Traits, UserState, GroupTraits> extends UserContext<GroupTraits> {
  /** One for each user. */
  readonly traits: Traits;
  /** One for each user, from the persona's `state`. Steps may change it. */
  readonly userState: UserState;
}

/** What the functions in a journey are given. Read it during the call: the next call reuses it. */
export interface Context<
  State = Fields,
  Traits = Fields,
  UserState = Erased,
  GroupTraits = Erased,
> extends JourneyContext<Traits, UserState, GroupTraits> {
  /** One for each session. Steps may change it. */
  readonly state: State;
  readonly sessionId: string;
}
