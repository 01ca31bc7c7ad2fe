export { fromSchema } from './from-schema/from-schema.ts';
export type { Overrides } from './from-schema/overrides.ts';
