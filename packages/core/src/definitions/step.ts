import type { Distribution } from '../random/distributions.ts';
import type { Fields } from '../utils/guards.ts';
import type { Context } from './context.ts';

/** Milliseconds, or a range of them. The distribution is `'uniform'` unless given. */
export type TimeSpan =
  number | { readonly min: number; readonly max: number; readonly distribution?: Distribution };

/** A whole number, or a range that includes both ends. */
export type Count = number | { readonly min: number; readonly max: number };

/** A number, or a function that returns one. */
export type Odds<C> = number | ((context: C) => number);

interface StepOptions<State, Traits> {
  /** How likely the user is to leave the journey before this step. The default is 0. */
  readonly dropOff?: Odds<Context<State, Traits>>;
  /** How likely the step is to happen; otherwise it is skipped. The default is 1. */
  readonly chance?: Odds<Context<State, Traits>>;
  /** How many times it happens. `dropOff` and `chance` are decided once, before the first. */
  readonly repeat?: Count;
  /** The wait before it, each time. */
  readonly timeSpan?: TimeSpan;
}

/** Any object but a function, so that a function with the wrong context is a type error. */
type Constant = Fields | (object & { readonly [Symbol.hasInstance]?: never });

interface EventStep<State, Traits> extends StepOptions<State, Traits> {
  /** The event's name. */
  readonly event: string;
  /** An object, or a synchronous function that returns one. Each event gets its own deep copy. */
  readonly payload?: Constant | ((context: Context<State, Traits>) => object);
}

interface GroupStep<State, Traits> extends StepOptions<State, Traits> {
  readonly steps: readonly Step<State, Traits>[];
}

interface BranchStep<State, Traits> extends StepOptions<State, Traits> {
  /** The user takes one of these, each as likely as its weight, which is 1 unless given. */
  readonly branch: readonly {
    readonly weight?: Odds<Context<State, Traits>>;
    readonly steps: readonly Step<State, Traits>[];
  }[];
}

/** An event, a group of steps, or a choice between lists of steps. */
export type Step<State = Fields, Traits = Fields> =
  EventStep<State, Traits> | GroupStep<State, Traits> | BranchStep<State, Traits>;
