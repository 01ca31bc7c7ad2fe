export { SynodeError } from './synode-error.ts';

export { createRandom, type Random } from './random/random.ts';
export type { Seed } from './random/seed.ts';

export type { EventFields } from './events/event-fields.ts';
export type { Event } from './events/event.ts';

export type { Context, Group, UserContext } from './definitions/context.ts';
export {
  type Dataset,
  type DatasetDefinition,
  defineDataset,
  type RowContext,
} from './definitions/dataset.ts';
export { defineGroup } from './definitions/define-group.ts';
export { defineJourney } from './definitions/define-journey.ts';
export type { GroupContext, GroupDefinition } from './definitions/group.ts';
export type { EventOf, Journey, Journeys, TraitsOf } from './definitions/journey.ts';
export { definePersona, type PersonaDefinition } from './definitions/persona.ts';
export type { Step, TimeSpan } from './definitions/step.ts';

export { buildDataset } from './simulation/build-dataset.ts';
export type { TrafficOptions } from './simulation/traffic.ts';

export { defineEventSchema } from './validation/define-event-schema.ts';
export type { ValidationIssue } from './validation/issues.ts';
export type { EventSchemaConfig } from './validation/schema-checker.ts';
export type { EventSchema, EventSchemas } from './validation/schema.ts';
export { SynodeValidationError } from './validation/validation-error.ts';
export type { ValidationSummary } from './validation/validator.ts';

export type { Fault, FaultOptions } from './delivery/fault-options.ts';
export type { PacingOptions } from './delivery/pacer.ts';

export { CallbackAdapter } from './output/callback-adapter.ts';
export { ConsoleAdapter } from './output/console-adapter.ts';
export { InMemoryAdapter } from './output/in-memory-adapter.ts';
export type { OutputAdapter } from './output/output-adapter.ts';

export { collect } from './runs/collect.ts';
export { generate } from './runs/generate.ts';
export type { CollectOptions, GenerateOptions, StreamOptions } from './runs/options.ts';
export { type EventStream, stream } from './runs/stream.ts';
export type { RunSummary } from './runs/summary.ts';
