import { checkDefinition } from '../diagnostics/check-options.ts';
import { LIMITS } from '../diagnostics/limits.ts';
import { rules } from '../diagnostics/rules.ts';
import type { Random } from '../random/random.ts';
import { formatCount } from '../utils/format.ts';
import type { Fields } from '../utils/guards.ts';

/** What a dataset's `row` function is given. */
export interface RowContext {
  readonly random: Random;
  /** The row's number, from 0. */
  readonly index: number;
  readonly dataset: DatasetReader;
  /** Always 2026-01-01T00:00:00Z, so that a row depends on the seed alone. */
  readonly now: Date;
}

/** How to make a table of seeded rows that all users share. */
export interface DatasetDefinition<Row = unknown> {
  readonly id: string;
  readonly count: number;
  readonly row: (context: RowContext) => Row;
}

/** A table of rows, built or loaded. */
export interface Dataset<Row = unknown> {
  readonly id: string;
  readonly rows: readonly Row[];
}

/** Returns the frozen rows of a dataset. An id finds one in `datasets` or `preloadedDatasets`. */
export type DatasetReader = <Row = Fields>(
  dataset: DatasetDefinition<Row> | string,
) => readonly Readonly<Row>[];

const count = rules.custom(
  `a whole number from 0 to ${formatCount(LIMITS.datasetRows)}, the limit for a dataset`,
  rules.integer(0, LIMITS.datasetRows).test,
);

/**
 * Describes a table of seeded rows, such as a catalogue. A run builds it once.
 *
 * @example
 * ```ts
 * import { defineDataset, defineJourney } from '@synode/core';
 *
 * const products = defineDataset({
 *   id: 'products',
 *   count: 200,
 *   row: ({ random, index }) => ({ sku: `sku-${index}`, price: random.int(5, 400) }),
 * });
 *
 * export const browse = defineJourney({
 *   id: 'browse',
 *   steps: [{ event: 'view', payload: ({ random, dataset }) => random.pick(dataset(products)) }],
 * });
 * ```
 */
export function defineDataset<Row>(definition: DatasetDefinition<Row>): DatasetDefinition<Row> {
  checkDefinition('Dataset', definition, {
    count: rules.required(count),
    row: rules.required(rules.function),
  });
  return definition;
}
