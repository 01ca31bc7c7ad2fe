import type { Random } from '../random/random.ts';
import type { Fields } from '../utils/guards.ts';
import type { DatasetReader } from './dataset.ts';

/** A type that is not known here, and that must fit wherever the real one does. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- One list holds journeys of every state and traits.
export type Erased = any;

/** The account that a user belongs to. It is frozen. */
export interface Group<Traits = Fields> {
  /** A UUID: the `groupId` of the user's events. */
  readonly id: string;
  /** The same for every member. */
  readonly traits: Readonly<Traits>;
  /** The user's number in the group, from 0. */
  readonly member: number;
  readonly size: number;
}

interface UserFields {
  readonly random: Random;
  readonly dataset: DatasetReader;
  /** The simulated clock. In a payload function, it is the event's timestamp. */
  readonly now: Date;
  /** In a payload function, it is the event's `userId`, also while the user is anonymous. */
  readonly userId: string;
  /** The user's number in the run, from 0. `only` takes these. */
  readonly userIndex: number;
}

/** What a persona's `traits` function is given. */
export interface UserContext extends UserFields {
  /** The user's `Group`, if the run or a journey has `groups`. */
  readonly group?: Erased;
}

/** Where their types are not given, these are optional, so that a context made by hand needs neither. */
type LastingFields<UserState, GroupTraits> = [UserState] extends [never]
  ? { readonly userState?: Erased; readonly group?: Erased }
  : {
      /** One for each user, from the persona's `state`. Steps may change it. */
      readonly userState: UserState;
      /** The user's account. It is `undefined` unless the run or a journey has `groups`. */
      readonly group: Group<GroupTraits>;
    };

interface JourneyFields<Traits> extends UserFields {
  /** One for each user. */
  readonly traits: Traits;
}

interface SessionFields<State, Traits> extends JourneyFields<Traits> {
  /** One for each session. Steps may change it. */
  readonly state: State;
  readonly sessionId: string;
}

/** What a journey's `chance`, `sessions` and `sessionGap` are given. */
export type JourneyContext<Traits, UserState, GroupTraits> = JourneyFields<Traits> &
  LastingFields<UserState, GroupTraits>;

/** What the functions in a journey are given. Read it during the call: the next call reuses it. */
export type Context<
  State = Fields,
  Traits = Fields,
  UserState = never,
  GroupTraits = Erased,
> = SessionFields<State, Traits> & LastingFields<UserState, GroupTraits>;
