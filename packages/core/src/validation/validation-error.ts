import type { Event } from '../events/event.ts';
import { brand, SynodeError } from '../synode-error.ts';
import type { ValidationIssue } from './issues.ts';

/**
 * Thrown in strict mode by the first event that fails its schema.
 *
 * @example
 * ```ts
 * import { collect, SynodeValidationError } from '@synode/core';
 * import { shop } from '@synode/fixtures';
 * import { z } from 'zod';
 *
 * try {
 *   collect(shop.journeys, { eventSchema: { page_view: z.object({ url: z.number() }) } });
 * } catch (error) {
 *   if (!(error instanceof SynodeValidationError)) throw error;
 *   console.log(error.event.name, error.issues[0]?.path); // page_view [ 'url' ]
 * }
 * ```
 */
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
