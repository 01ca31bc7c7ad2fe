import type { Event } from '../events/event.ts';
import { brand, SynodeError } from '../synode-error.ts';
import type { ValidationIssue } from './issues.ts';

/** Thrown in strict mode by the first event that fails its schema. */
export class SynodeValidationError extends SynodeError {
  static {
    brand(this, 'SynodeValidationError');
  }

  readonly event: Event;
  readonly issues: ValidationIssue[];

  constructor(message: string, details: { event: Event; issues: ValidationIssue[] }) {
    super(message);
    this.event = details.event;
    this.issues = details.issues;
  }
}
