export { check, type Assertion, type CheckOptions } from './check.ts';
