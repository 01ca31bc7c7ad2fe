export { check, type CheckOptions } from './check.ts';
export type { Assertion } from './run-assertion.ts';
