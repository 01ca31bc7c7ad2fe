// Checked definitions with every default filled in: the only form that the rest of the code reads.
import type { Span } from '../random/distributions.ts';
import type { Key } from '../random/key.ts';
import type { Context } from './context.ts';
import type { PersonaDefinition } from './persona.ts';
import type { Odds } from './step.ts';

export type AnyContext = Context<unknown, unknown>;

export interface Range {
  readonly min: number;
  readonly max: number;
}

interface StepBase {
  /** Where the step is, for messages: `steps[4].branch[0].steps[0] ("purchase")`. */
  readonly label: string;
  readonly dropOff: Odds<AnyContext>;
  readonly chance: Odds<AnyContext>;
  readonly repeat: Range;
  readonly wait: Span | undefined;
}

export interface CompiledEvent extends StepBase {
  readonly kind: 'event';
  readonly name: string;
  readonly payload: (context: AnyContext) => unknown;
}

export interface CompiledGroup extends StepBase {
  readonly kind: 'group';
  readonly steps: readonly CompiledStep[];
}

export interface CompiledBranch extends StepBase {
  readonly kind: 'branch';
  readonly options: readonly {
    readonly weight: Odds<AnyContext>;
    readonly steps: readonly CompiledStep[];
  }[];
}

export type CompiledStep = CompiledEvent | CompiledGroup | CompiledBranch;

export interface CompiledPersona {
  readonly definition: PersonaDefinition<unknown>;
  readonly key: Key;
  /** Whether it is the run's, whose traits TypeScript does not compare with the journey's. */
  readonly ofRun?: boolean;
}

export interface CompiledJourney {
  readonly id: string;
  readonly key: Key;
  readonly persona: CompiledPersona | undefined;
  readonly state: ((context: AnyContext) => unknown) | undefined;
  readonly steps: readonly CompiledStep[];
  readonly wait: Span;
  readonly chance: Odds<AnyContext>;
  readonly requires: readonly string[];
  readonly sessions: Range;
  readonly sessionGap: Span | undefined;
}
