import type { Seed } from '../random/seed.ts';
import type { ValidationSummary } from '../validation/validator.ts';

/** What a run did. Its seed and dates, passed back as options, replay it. */
export interface RunSummary {
  seed: Seed;
  startDate: Date;
  endDate: Date;
  /** How many users ran, after `only` and `shard`. */
  users: number;
  /** How many events went out. */
  events: number;
  validation: ValidationSummary;
}
