export { defineDataset } from './definitions/dataset.ts';
export { defineJourney } from './definitions/define-journey.ts';
export { definePersona } from './definitions/persona.ts';
export { buildDataset } from './datasets/build-dataset.ts';
export { createRandom } from './random/create-random.ts';
export type { Context, UserContext } from './definitions/context.ts';
export type { Dataset, DatasetDefinition, RowContext } from './definitions/dataset.ts';
export type { EventOf, Journey, Journeys } from './definitions/journey.ts';
export type { PersonaDefinition } from './definitions/persona.ts';
export type { Step, TimeSpan } from './definitions/step.ts';
export type { Event } from './event.ts';
export type { EventFields } from './events/event-fields.ts';
export type { Random } from './random/random.ts';
export type { Seed } from './random/seed.ts';

export { collect } from './runs/collect.ts';
export { generate } from './runs/generate.ts';
export { type EventStream, stream } from './runs/stream.ts';
export type { Fault, FaultOptions } from './faults/options.ts';
export type { PacingOptions } from './pipeline/pacer.ts';
export type { TrafficOptions } from './pipeline/traffic.ts';
export type { CollectOptions, GenerateOptions, StreamOptions } from './runs/options.ts';
export type { RunSummary } from './runs/summary.ts';

export { defineEventSchema } from './validation/define-event-schema.ts';
export type { ValidationIssue } from './validation/issues.ts';
export type { EventSchema, EventSchemas } from './validation/schema.ts';
export type { EventSchemaConfig } from './validation/schema-checker.ts';
export type { ValidationSummary } from './validation/validator.ts';

export { CallbackAdapter } from './adapters/callback-adapter.ts';
export { ConsoleAdapter } from './adapters/console-adapter.ts';
export { InMemoryAdapter } from './adapters/in-memory-adapter.ts';
export type { OutputAdapter } from './adapters/output-adapter.ts';

export { SynodeError } from './errors/synode-error.ts';
export { SynodeValidationError } from './validation/validation-error.ts';
