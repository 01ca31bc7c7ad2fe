import type { CompiledJourney } from '../definitions/compiled.ts';
import type { DatasetReader } from '../definitions/dataset.ts';
import { groupsOf } from '../definitions/define-group.ts';
import { findEndlessState } from '../definitions/endless-state.ts';
import type { GroupDefinition } from '../definitions/group.ts';
import type { Event } from '../events/event.ts';
import type { Seed } from '../random/seed.ts';
import { Simulator } from '../simulation/simulator.ts';
import { SEEDED_START } from '../utils/time.ts';

const MAX_USERS = 10_000;

/** Ends a search sooner where each user has many events. A time limit would not be repeatable. */
const MAX_EVENTS = 1_000_000;

/** Where a user stops in a journey that has a state machine with no way out. */
const MAX_TRANSITIONS = 100;

const START_GAP_MS = 1000;

interface SearchOptions {
  readonly seed: Seed;
  readonly dataset: DatasetReader;
  readonly groups?: GroupDefinition<unknown> | undefined;
  readonly from?: number | undefined;
}

/** One user of a search. */
export interface Candidate {
  readonly index: number;
  /** What each of the user's personas returned. */
  readonly traits: readonly unknown[];
  readonly events: readonly Event[];
}

/** The users that a search may try, in order from the index `from`. */
export function* candidates(
  journeys: readonly CompiledJourney[],
  { seed, dataset, groups, from = 0 }: SearchOptions,
): Generator<Candidate> {
  const startOf = (index: number): number => SEEDED_START + index * START_GAP_MS;
  const model = {
    ...{ journeys, seed, groups: groupsOf(journeys, groups), arrivalTimes: () => startOf },
    until: Infinity,
    maxTransitions: journeys.some(findEndlessState) ? MAX_TRANSITIONS : Infinity,
  };
  const simulator = new Simulator(model, dataset);
  for (let index = from, made = 0; index < from + MAX_USERS && made < MAX_EVENTS; index++) {
    const events = simulator.simulate(index, startOf(index));
    made += events.length;
    yield { index, traits: simulator.profiles.traits, events };
  }
}
