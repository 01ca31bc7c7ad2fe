import type { DatasetDefinition, DatasetReader } from '../definitions/dataset.ts';
import { messageOf } from '../errors/message-of.ts';
import { show } from '../errors/show.ts';
import { SynodeError } from '../errors/synode-error.ts';
import { randomOver } from '../random/create-random.ts';
import { keyOf } from '../random/key.ts';
import { rootKey, type Seed } from '../random/seed.ts';
import { Xoshiro } from '../random/xoshiro.ts';
import { SEEDED_START } from '../time.ts';
import { copyDeep } from '../values/copy-deep.ts';
import { freezeDeep } from '../values/freeze-deep.ts';
import { assertSync, returnedNothing } from '../values/returned.ts';

/** Each row has its own key, so a higher `count` only adds rows. */
export function buildRows(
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
      const made = assertSync(row({ random, index, dataset, now: new Date(SEEDED_START) }));
      if (made === undefined) throw returnedNothing('the row');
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
