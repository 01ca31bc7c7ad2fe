// For the other @synode packages only: checking payloads against schemas.
export {
  describeIssue,
  type ExplainedIssue,
  fieldOf,
  toValidationIssue,
} from '../validation/issues.ts';
export {
  type Issues,
  SchemaChecker,
  UNKNOWN_EVENT,
  unknownEventsRule,
} from '../validation/schema-checker.ts';
export { isSchema } from '../validation/schema.ts';
