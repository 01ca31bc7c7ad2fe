import { type Dataset, type DatasetDefinition, defineDataset } from '../definitions/dataset.ts';
import { checkOptions } from '../diagnostics/check-options.ts';
import { rules } from '../diagnostics/rules.ts';
import { drawSeed, type Seed, seedRule } from '../random/seed.ts';
import { type DatasetOptions, DatasetStore } from './dataset-store.ts';

/**
 * Builds the dataset that a run with the same seed and datasets sees. Its rows are frozen.
 *
 * @example
 * ```ts
 * import { buildDataset } from '@synode/core';
 * import { shop } from '@synode/fixtures';
 *
 * const { rows } = buildDataset(shop.datasets.products, { seed: 1 });
 * console.log(rows[0]?.price);
 * ```
 */
export function buildDataset<Row>(
  definition: DatasetDefinition<Row>,
  options: DatasetOptions & { readonly seed?: Seed } = {},
): Dataset<Row> {
  checkOptions('buildDataset', options, {
    seed: seedRule,
    datasets: rules.array,
    preloadedDatasets: rules.array,
  });
  const { id } = defineDataset(definition);
  return { id, rows: new DatasetStore(options.seed ?? drawSeed(), options).read(definition) };
}
