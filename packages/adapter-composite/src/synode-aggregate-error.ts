import { brand, SynodeError } from '@synode/core/internal/diagnostics';

/** The failure of several of a `CompositeAdapter`'s children at once. */
export class SynodeAggregateError extends SynodeError {
  static {
    brand(this, 'SynodeAggregateError');
  }

  /** What each failing child threw, in the children's order. */
  readonly errors: unknown[];

  constructor(message: string, errors: unknown[]) {
    super(message);
    this.errors = errors;
  }
}
