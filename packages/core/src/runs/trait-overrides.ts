import type { DatasetReader } from '../definitions/dataset.ts';
import { type Model, Simulator } from '../simulation/simulator.ts';
import { SynodeError } from '../synode-error.ts';
import { show } from '../utils/format.ts';
import { isRecord } from '../utils/guards.ts';
import { nearest } from '../utils/nearest.ts';

/** A persona may give a trait to only some users. */
const USERS_TRIED = 1000;

/**
 * Throws if the run's `traits` has a key that no persona returns, since it would change nothing.
 * It tries the same users under any `only` and `shard`.
 */
export function checkTraitOverrides(
  owner: string,
  model: Model & { readonly start: number },
  dataset: DatasetReader,
): void {
  let unknown = Object.keys(model.traits ?? {});
  if (unknown.length === 0) return;
  const { start } = model;
  const drawing = { ...model, traits: undefined, arrivalTimes: () => () => start };
  const simulator = new Simulator(drawing, dataset);
  const known = new Set<string>();
  for (let index = 0; index < USERS_TRIED; index++) {
    const drawn = simulator.traitsOf(index, start).filter(isRecord);
    for (const key of drawn.flatMap(Object.keys)) known.add(key);
    unknown = unknown.filter((key) => !known.has(key));
    if (unknown.length === 0) return;
  }
  const [key = ''] = unknown;
  const guess = nearest(key, known);
  const advice = guess
    ? `Did you mean ${show(guess)}?`
    : known.size > 0
      ? `The traits are ${show([...known], 200)}.`
      : 'Give the journey a persona that has it.';
  throw new SynodeError(`${owner}: traits has ${show(key)}, which no persona returns. ${advice}`);
}
