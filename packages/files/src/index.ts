export type { ReadEventsOptions } from './events/options.ts';
export type { FileEvent } from './events/to-event.ts';
export { jsonSchema } from './json-schema.ts';
export { readDataset, type ReadDatasetOptions } from './read-dataset.ts';
export { readEvents, streamEvents } from './read-events.ts';
export { readPlan, type ReadPlanOptions } from './read-plan.ts';
export type { JsonSchema, JsonSchemaOptions } from './schema/schema-set.ts';
