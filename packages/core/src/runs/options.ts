import type { Erased } from '../definitions/context.ts';
import type { GroupDefinition } from '../definitions/group.ts';
import type { PersonaDefinition } from '../definitions/persona.ts';
import type { Fault, FaultOptions } from '../delivery/fault-options.ts';
import type { PacingOptions } from '../delivery/pacer.ts';
import { type Rule, rules } from '../diagnostics/rules.ts';
import { warnIgnored } from '../diagnostics/warn.ts';
import type { Event } from '../events/event.ts';
import { adapterRule, type OutputAdapter } from '../output/output-adapter.ts';
import { type Seed, seedRule } from '../random/seed.ts';
import type { DatasetOptions } from '../simulation/dataset-store.ts';
import type { TrafficOptions } from '../simulation/traffic.ts';
import { isPlainObject, isRecord } from '../utils/guards.ts';
import type { EventSchemaConfig } from '../validation/schema-checker.ts';
import { type EventSchemas, isSchema } from '../validation/schema.ts';

/** The options of `collect`, which `generate` and `stream` take too. */
export interface CollectOptions<E extends Event = Event, Traits = Erased> extends DatasetOptions {
  /** How many users. The default is 1. `stream` also takes `Infinity`. */
  readonly users?: number;
  /** Fixes every event. Without one, a seed is drawn and the dates follow the real clock. */
  readonly seed?: Seed;
  /** Runs only the users with these indexes, counted from 0. */
  readonly only?: readonly number[];
  /** Runs every `total`th user. `index` counts from 1. */
  readonly shard?: { readonly index: number; readonly total: number };
  /** The earliest that a user starts. */
  readonly startDate?: Date;
  /** The latest that a user starts. Their events may run past it. */
  readonly endDate?: Date;
  /** Drops every event after this moment. It also ends a state machine that has no way out. */
  readonly until?: Date;
  /** Shapes start times by hour and weekday. */
  readonly traffic?: TrafficOptions;
  /** Replaces the persona of every journey. */
  readonly persona?: PersonaDefinition<unknown>;
  /** Gives every user these traits, in place of what the persona drew. */
  readonly traits?: Readonly<Partial<Traits>>;
  /** Puts the users in accounts. It replaces the journeys' `groups`. */
  readonly groups?: GroupDefinition<unknown>;
  /** Checks each payload before it goes out. */
  readonly eventSchema?: EventSchemas | EventSchemaConfig;
  /** Injects delivery faults, after validation. */
  readonly faults?: FaultOptions;
  /** Called for each fault as it happens. */
  onFault?(fault: Fault<E>): void;
  /** Ends the run after this many events. */
  readonly maxEvents?: number;
  /** Writes a telemetry report when the run ends. */
  readonly debug?: boolean;
  /** Where `debug` writes. The default is `./synode-telemetry.json`. */
  readonly telemetryPath?: string;
}

/** The options of `generate`. */
export interface GenerateOptions<E extends Event = Event, Traits = Erased> extends CollectOptions<
  E,
  Traits
> {
  /** Where the events go. The default is a `ConsoleAdapter`. */
  readonly adapter?: OutputAdapter<E>;
  /** Ends the run early, without an error. */
  readonly signal?: AbortSignal;
}

/** The options of `stream`. */
export interface StreamOptions<E extends Event = Event, Traits = Erased> extends CollectOptions<
  E,
  Traits
> {
  /** How many users can be active at once. The default is 1. */
  readonly concurrency?: number;
  /**
   * With `'sessions'`, `concurrency` counts open sessions, so a user between two holds no slot.
   * Once every user has started, real-time pacing skips the time in which no session is open.
   */
  readonly slots?: 'users' | 'sessions';
  /** The default is `{ mode: 'none' }`. */
  readonly pacing?: PacingOptions;
  /** With `users: Infinity`, how many arrive in each second of event time. The default is 1. */
  readonly spawnRate?: number;
  /** Ends the stream at once, without an error. */
  readonly signal?: AbortSignal;
}

export type RunOptions = GenerateOptions & StreamOptions;

const orInfinity = (rule: Rule): Rule => rules.either(rule, rules.oneOf(Infinity));

export const collectRules: Readonly<Record<string, Rule>> = {
  users: rules.custom(
    'a whole number of 0 or more (only stream takes Infinity)',
    rules.integer(0).test,
  ),
  seed: seedRule,
  only: rules.listOf(rules.integer(0)),
  shard: rules.custom('{ index, total }', isRecord),
  startDate: rules.date,
  endDate: rules.date,
  until: rules.date,
  traffic: rules.object,
  persona: rules.object,
  traits: rules.custom('a plain object', isPlainObject),
  groups: rules.custom('the result of defineGroup', isRecord),
  datasets: rules.array,
  preloadedDatasets: rules.array,
  eventSchema: rules.custom(
    'a schema, a map of them or { schema }',
    (it) => isRecord(it) || isSchema(it),
  ),
  faults: rules.object,
  onFault: rules.function,
  maxEvents: orInfinity(rules.integer(0)),
  debug: rules.boolean,
  telemetryPath: rules.text,
};

/** The rules of some of `collect`'s options, for a call that passes them on. */
export function runRules(...names: (keyof CollectOptions)[]): Record<string, Rule> {
  return Object.fromEntries(names.map((name) => [name, collectRules[name] as Rule]));
}

const signal = rules.custom(
  'an AbortSignal, such as controller.signal',
  (value) => isRecord(value) && typeof value.aborted === 'boolean',
);

/** The options that each call takes. */
export const SHAPES = {
  collect: collectRules,
  generate: { ...collectRules, adapter: adapterRule, signal },
  stream: {
    ...collectRules,
    users: orInfinity(rules.integer(0)),
    concurrency: orInfinity(rules.integer(1)),
    slots: rules.oneOf('users', 'sessions'),
    pacing: rules.object,
    spawnRate: rules.positive,
    signal,
  },
} as const;

export type Call = keyof typeof SHAPES;

/** Warns of each option that the others leave with no effect. */
export function warnOfIgnoredOptions(call: Call, options: RunOptions): void {
  const { users, debug, faults, traffic } = options;
  warnIgnored(call, options, [
    [
      'spawnRate',
      users !== Infinity,
      'unless users is Infinity. To spread a fixed number of users, pass startDate and endDate.',
    ],
    ['telemetryPath', !debug, 'without debug: true. Add that, or remove it.'],
    ['onFault', !faults, 'without faults. Add some, or remove it.'],
    [
      'traffic',
      !traffic?.hours && !traffic?.weekdays,
      'without hours or weekdays, since every moment then has one weight. Add either, or remove it.',
    ],
  ]);
}
