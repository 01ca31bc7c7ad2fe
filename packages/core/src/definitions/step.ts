import type { Distribution } from '../random/distributions.ts';
import type { Fields } from '../utils/guards.ts';
import type { Context, Erased } from './context.ts';

/**
 * Milliseconds, a range of them, or quantiles that are evenly spaced from the least to the most.
 * The distribution of a range is `'uniform'` unless given.
 */
export type TimeSpan =
  | number
  | { readonly min: number; readonly max: number; readonly distribution?: Distribution }
  | { readonly quantiles: readonly number[] };

/** A whole number, or a range that includes both ends. */
export type Count = number | { readonly min: number; readonly max: number };

/** A value, or a function of the context `C` that returns one. */
export type Computed<T, C> = T | ((context: C) => T);

/** A probability or a weight. `true` is 1, and `false` is 0. */
export type Odds<C> = Computed<number | boolean, C>;

interface StepOptions<C> {
  /** How likely the user is to leave the journey before this step. The default is 0. */
  readonly dropOff?: Odds<C>;
  /** How likely the step is to happen; otherwise it is skipped. The default is 1. */
  readonly chance?: Odds<C>;
  /** How many times it happens. `dropOff` and `chance` are decided once, before the first. */
  readonly repeat?: Computed<Count, C>;
  /** The wait before it, each time. */
  readonly timeSpan?: Computed<TimeSpan, C>;
  /** Signs an anonymous user in: this step's events, and all later ones, have the real `userId`. */
  readonly identify?: boolean;
}

/** Any object but a function, so that a function with the wrong context is a type error. */
type Constant = Fields | (object & { readonly [Symbol.hasInstance]?: never });

interface EventStep<C> extends StepOptions<C> {
  /** The event's name. */
  readonly event: string;
  /** An object, or a synchronous function that returns one. Each event gets its own deep copy. */
  readonly payload?: Constant | ((context: C) => object);
}

interface GroupStep<C> extends StepOptions<C> {
  readonly steps: readonly StepFor<C>[];
}

interface BranchStep<C> extends StepOptions<C> {
  /** The user takes one of these, each as likely as its weight, which is 1 unless given. */
  readonly branch: readonly {
    readonly weight?: Odds<C>;
    readonly steps: readonly StepFor<C>[];
  }[];
}

export interface Transition<C> {
  /** The next state. Without one, the user goes on to the step after the machine. */
  readonly to?: string;
  /** How likely it is, against the state's other transitions. The default is 1. */
  readonly weight?: Odds<C>;
  /** The wait before the next state. It passes even if no event follows. */
  readonly timeSpan?: Computed<TimeSpan, C>;
  /** Starts a new session, with a new `sessionId` and a new `state`. */
  readonly newSession?: boolean;
}

interface MachineState<C> {
  /** What the user does on each entry to the state. */
  readonly steps?: readonly StepFor<C>[];
  /** The user takes one of these. Without any, the user goes on to the step after the machine. */
  readonly next?: readonly Transition<C>[];
}

export interface StatesStep<C> extends StepOptions<C> {
  /** The name of the first state. */
  readonly start: string;
  /** A state machine, as its states by name. */
  readonly states: Readonly<Record<string, MachineState<C>>>;
}

export type StepFor<C> = EventStep<C> | GroupStep<C> | BranchStep<C> | StatesStep<C>;

/** An event, a group of steps, a choice between lists of steps, or a state machine. */
export type Step<
  State = Fields,
  Traits = Fields,
  UserState = never,
  GroupTraits = Erased,
> = StepFor<Context<State, Traits, UserState, GroupTraits>>;
