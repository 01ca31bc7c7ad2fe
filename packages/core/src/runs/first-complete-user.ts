import type { Journeys } from '../definitions/journey.ts';
import { arrivalsOf } from '../simulation/arrivals.ts';
import { DatasetStore } from '../simulation/dataset-store.ts';
import { Simulator } from '../simulation/simulator.ts';
import { SynodeError } from '../synode-error.ts';
import { formatCount } from '../utils/format.ts';
import type { CollectOptions } from './options.ts';
import { makePlan } from './plan.ts';

/** The index of the first of `options.users` who makes events and drops off nowhere. */
export function firstCompleteUser(journeys: Journeys, options: CollectOptions): number {
  const plan = makePlan('collect', journeys, options);
  const simulator = new Simulator(plan, new DatasetStore(plan.seed, options).read);
  const arrivals = arrivalsOf(plan);
  for (let arrival; (arrival = arrivals());) {
    const events = simulator.simulate(arrival.index, arrival.time);
    if (events.length > 0 && !simulator.droppedOff) return arrival.index;
  }
  throw new SynodeError(
    `None of ${formatCount(simulator.users)} users completes the journey ` +
      `(seed ${JSON.stringify(plan.seed)}). Lower a dropOff, or do not ask for a complete user.`,
  );
}
