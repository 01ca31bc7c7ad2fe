import type { Event } from '../events/event.ts';
import type { Context, Erased, JourneyContext } from './context.ts';
import type { GroupDefinition } from './group.ts';
import type { PersonaDefinition } from './persona.ts';
import type { Computed, Count, Odds, Step, TimeSpan } from './step.ts';

/** The options that TypeScript infers the context's types from. */
export interface JourneySources<State, Traits, UserState, GroupTraits> {
  /** Keys the journey's randomness, so a new id gives new events. */
  readonly id: string;
  readonly persona?: PersonaDefinition<Traits, UserState>;
  /** Puts the run's users in accounts, unless the run has `groups`. It types `context.group`. */
  readonly groups?: GroupDefinition<GroupTraits>;
  /** Makes the state that the steps of one session share. */
  readonly state?: (
    context: Context<undefined, Traits, NoInfer<UserState>, NoInfer<GroupTraits>>,
  ) => State;
}

/** The rest of a journey. */
export interface JourneyFlow<State, Traits, UserState, GroupTraits> {
  readonly steps: readonly Step<State, Traits, UserState, GroupTraits>[];
  /** The wait before each event that sets none. The default is 1 to 10 seconds. */
  readonly timeSpan?: Computed<TimeSpan, Context<State, Traits, UserState, GroupTraits>>;
  /** How likely a user is to take this journey at all. The default is 1. */
  readonly chance?: Odds<JourneyContext<Traits, UserState, GroupTraits>>;
  /** Earlier journeys, or their ids, that the user must have completed. */
  readonly requires?: readonly (string | Journey)[];
  /** How many visits the user makes, each a new session. The default is 1. */
  readonly sessions?: Computed<Count, JourneyContext<Traits, UserState, GroupTraits>>;
  /** The wait before each visit, unless it is the first thing that the user does. */
  readonly sessionGap?: Computed<TimeSpan, JourneyContext<Traits, UserState, GroupTraits>>;
  /** Events have their `anonymousId` as `userId`, until a step with `identify: true`. */
  readonly anonymous?: boolean;
}

/** A path that users take, the events `E` that it makes, and the traits of its persona. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- With a member of that type, journeys with different traits would not be assignable to each other.
export interface Journey<E extends Event = Event, _Traits = Erased>
  extends
    JourneySources<Erased, Erased, Erased, Erased>,
    JourneyFlow<Erased, Erased, never, Erased> {
  readonly state?: (context: Context<undefined, Erased>) => Erased;
  /** Carries the type for `EventOf`. It is never set. */
  readonly '~event'?: E;
}

/** One journey, or several that each user takes in order. */
export type Journeys = Journey | readonly Journey[];

type EachOf<J extends Journeys> = J extends readonly Journey[] ? J[number] : Extract<J, Journey>;

/** The union of the events that a journey, or a list of them, makes. `name` narrows `payload`. */
export type EventOf<J extends Journeys> = NonNullable<EachOf<J>['~event']>;

/** A journey with no persona has traits with any keys, which must not hide those of the others. */
type PersonaTraits<J> =
  J extends Journey<Event, infer Traits>
    ? unknown extends Traits
      ? Erased
      : string extends keyof Traits
        ? never
        : Traits
    : never;

/** The traits of the persona of a journey, or their union for a list of journeys. */
export type TraitsOf<J extends Journeys> = [PersonaTraits<EachOf<J>>] extends [never]
  ? Erased
  : PersonaTraits<EachOf<J>>;
