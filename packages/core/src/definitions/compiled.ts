// Checked definitions with every default filled in: the only form that the rest of the code reads.
import type { Span } from '../random/distributions.ts';
import type { Key } from '../random/key.ts';
import type { Context } from './context.ts';
import type { GroupDefinition } from './group.ts';
import type { PersonaDefinition } from './persona.ts';
import type { Count, TimeSpan } from './step.ts';

export type AnyContext = Context<unknown, unknown, unknown, unknown>;

export type Callback<T> = (context: AnyContext) => T;

export interface Range {
  readonly min: number;
  readonly max: number;
}

export type CompiledOdds = number | Callback<number | boolean>;
export type CompiledCount = Range | Callback<Count>;
export type CompiledWait = Span | Callback<TimeSpan>;

/** A part of a journey that a message can name. */
export interface Labelled {
  /** Where it is, as in `steps[4].branch[0].steps[0] ("purchase")`. */
  readonly label: string;
}

interface StepBase extends Labelled {
  readonly dropOff: CompiledOdds;
  readonly chance: CompiledOdds;
  readonly repeat: CompiledCount;
  readonly wait: CompiledWait | undefined;
  readonly identifies: boolean;
}

export interface CompiledEvent extends StepBase {
  readonly kind: 'event';
  readonly name: string;
  readonly payload: Callback<unknown>;
}

export interface CompiledGroup extends StepBase {
  readonly kind: 'group';
  readonly steps: readonly CompiledStep[];
}

export interface CompiledBranch extends StepBase {
  readonly kind: 'branch';
  readonly options: readonly {
    readonly weight: CompiledOdds;
    readonly steps: readonly CompiledStep[];
  }[];
}

export interface CompiledTransition extends Labelled {
  /** `undefined` leaves the machine. */
  readonly to: CompiledState | undefined;
  readonly weight: CompiledOdds;
  readonly wait: CompiledWait | undefined;
  readonly newSession: boolean;
}

export interface CompiledState extends Labelled {
  readonly name: string;
  readonly steps: readonly CompiledStep[];
  /** Never empty: a state that was given none has one that leaves the machine. */
  readonly next: readonly CompiledTransition[];
}

export interface CompiledMachine extends StepBase {
  readonly kind: 'machine';
  readonly start: CompiledState;
  readonly states: readonly CompiledState[];
}

export type CompiledStep = CompiledEvent | CompiledGroup | CompiledBranch | CompiledMachine;

export interface CompiledPersona {
  readonly id: string;
  /** Journeys with the same definition share a user's traits and state. */
  readonly definition: PersonaDefinition<unknown>;
  readonly key: Key;
  readonly traits: Callback<unknown>;
  readonly state: Callback<unknown> | undefined;
  /** Whether it is the run's, whose traits TypeScript does not compare with the journey's. */
  readonly ofRun?: boolean;
}

export interface CompiledGroups {
  readonly definition: GroupDefinition<unknown>;
  readonly key: Key;
  readonly size: Range | Extract<GroupDefinition['size'], (context: never) => unknown>;
}

export interface CompiledJourney {
  readonly id: string;
  readonly key: Key;
  readonly persona: CompiledPersona | undefined;
  readonly groups: CompiledGroups | undefined;
  readonly state: Callback<unknown> | undefined;
  readonly steps: readonly CompiledStep[];
  readonly wait: CompiledWait;
  readonly chance: CompiledOdds;
  readonly requires: readonly string[];
  readonly sessions: CompiledCount;
  readonly sessionGap: CompiledWait | undefined;
  readonly anonymous: boolean;
}
