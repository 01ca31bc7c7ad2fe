import {
  type Dataset,
  type DatasetDefinition,
  type DatasetReader,
  defineDataset,
} from '../definitions/dataset.ts';
import { assertSyncResult, missingResultError } from '../diagnostics/callback-results.ts';
import { checkDefinition } from '../diagnostics/check-options.ts';
import { rules } from '../diagnostics/rules.ts';
import { keyOf } from '../random/key.ts';
import { randomOver } from '../random/random.ts';
import { rootKey, type Seed } from '../random/seed.ts';
import { Xoshiro } from '../random/xoshiro.ts';
import { SynodeError } from '../synode-error.ts';
import { copyDeep, freezeDeep } from '../utils/copy-deep.ts';
import { messageOf, show } from '../utils/format.ts';
import { isRecord } from '../utils/guards.ts';
import { SEEDED_START } from '../utils/time.ts';

/** The datasets that a run is given. */
export interface DatasetOptions {
  /** Built before the first user, and readable by id. Others are built on first use. */
  readonly datasets?: readonly DatasetDefinition[];
  /** Ready rows. Each replaces the definition with its id. */
  readonly preloadedDatasets?: readonly Dataset[];
}

function byId<T extends { id: string }>(option: string, list: readonly T[]): Map<string, T> {
  const found = new Map<string, T>();
  for (const item of list) {
    if ((found.get(item.id) ?? item) !== item) {
      throw new SynodeError(`Two of ${option} have the id ${show(item.id)}. Rename one.`);
    }
    found.set(item.id, item);
  }
  return found;
}

/** One run's datasets, each built once. */
export class DatasetStore {
  readonly #seed: Seed;
  readonly #listed: Map<string, DatasetDefinition>;
  readonly #preloaded: Map<string, Dataset>;
  readonly #unlisted = new Map<string, DatasetDefinition>();
  /** By id for what the run was given, and by definition for all that was asked for. */
  readonly #rows = new Map<DatasetDefinition | string, readonly unknown[]>();
  readonly #building: string[] = [];

  constructor(seed: Seed, { datasets = [], preloadedDatasets = [] }: DatasetOptions) {
    for (const dataset of preloadedDatasets) {
      checkDefinition('Preloaded dataset', dataset, { rows: rules.required(rules.array) });
    }
    this.#seed = seed;
    this.#listed = byId('datasets', Array.from(datasets, defineDataset));
    this.#preloaded = byId('preloadedDatasets', preloadedDatasets);
  }

  readonly read = ((wanted: DatasetDefinition | string) => {
    let rows = this.#rows.get(wanted);
    if (!rows) {
      rows = typeof wanted === 'string' ? this.#given(wanted) : this.#defined(wanted);
      this.#rows.set(wanted, rows);
    }
    return rows;
  }) as DatasetReader;

  buildListed(): void {
    for (const id of this.#listed.keys()) this.read(id);
  }

  #given(id: string): readonly unknown[] {
    const preloaded = this.#preloaded.get(id);
    if (preloaded) return freezeDeep(preloaded.rows.map((row) => copyDeep(row)));
    const listed = this.#listed.get(id);
    if (listed) return this.#build(listed);
    // One that was built on first use does not count, or a user would depend on those before it.
    const known = [...new Set([...this.#listed.keys(), ...this.#preloaded.keys()])];
    throw new SynodeError(
      `No dataset has the id ${show(id)}; the run was given ${show(known)}. ` +
        'Add it to datasets or preloadedDatasets, or pass its definition in place of the id.',
    );
  }

  #defined(definition: DatasetDefinition): readonly unknown[] {
    if (!isRecord(definition)) {
      throw new SynodeError(`dataset() needs a definition or an id, but got ${show(definition)}.`);
    }
    const { id } = defineDataset(definition);
    if (this.#preloaded.has(id) || this.#listed.has(id)) return this.read(id);
    if ((this.#unlisted.get(id) ?? definition) !== definition) {
      throw new SynodeError(
        `Two datasets have the id ${show(id)}. Rename one, and define each once, outside any function.`,
      );
    }
    this.#unlisted.set(id, definition);
    return this.#build(definition);
  }

  #build(definition: DatasetDefinition): readonly unknown[] {
    if (this.#building.includes(definition.id)) {
      const cycle = [...this.#building, definition.id].join(' → ');
      throw new SynodeError(`Datasets read each other in a cycle: ${cycle}. Remove one read.`);
    }
    this.#building.push(definition.id);
    try {
      return buildRows(definition, this.#seed, this.read);
    } finally {
      this.#building.pop();
    }
  }
}

/** Each row has its own key, so a higher `count` only adds rows. */
function buildRows(
  { id, count, row }: DatasetDefinition,
  seed: Seed,
  dataset: DatasetReader,
): readonly unknown[] {
  const root = rootKey(seed);
  const label = keyOf(`dataset:${id}`);
  const generator = new Xoshiro();
  const random = randomOver(generator);
  const rows: unknown[] = [];
  try {
    for (let index = 0; index < count; index++) {
      generator.derive(root, label, index);
      const made = assertSyncResult(row({ random, index, dataset, now: new Date(SEEDED_START) }));
      if (made === undefined) throw missingResultError('the row');
      rows.push(freezeDeep(copyDeep(made)));
    }
  } catch (cause) {
    throw new SynodeError(
      `Row ${rows.length} of dataset ${show(id)} failed (seed ${show(seed)}): ${messageOf(cause)}`,
      { cause },
    );
  }
  return Object.freeze(rows);
}
