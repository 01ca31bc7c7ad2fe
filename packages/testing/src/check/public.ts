export { SynodeCheckError } from './check-error.ts';
export type { CheckOptions } from './check.ts';
