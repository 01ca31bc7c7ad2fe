import { test } from '@playwright/test';
import type { CollectOptions, Event, Journeys } from '@synode/core';
import { checkOptions, rules } from '@synode/core/internal/diagnostics';
import { compileJourneys, firstCompleteUser, runRules } from '@synode/core/internal/runs';
import { show } from '@synode/core/internal/utils';
import type { Synode } from '@synode/testing';
import { testRecord } from '../test-record.ts';
import { checkActions } from './actions.ts';

/** The options of `synode.play`. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- Options with no type argument fit every journey.
export interface PlayOptions<Traits = any> extends Pick<
  CollectOptions<Event, Traits>,
  | 'seed'
  | 'persona'
  | 'traits'
  | 'groups'
  | 'datasets'
  | 'preloadedDatasets'
  | 'startDate'
  | 'until'
> {
  /** Picks a user who drops off nowhere. By default, the user may leave part way. */
  readonly complete?: boolean;
}

const SHAPE = {
  complete: rules.boolean,
  ...runRules('seed', 'persona', 'traits', 'groups', 'datasets', 'preloadedDatasets'),
  ...runRules('startDate', 'until'),
};

const USERS_SEARCHED = 10_000;

/** Runs one user's events through `actions`, each as a step of the test. */
export async function play(
  synode: Synode,
  journeys: Journeys,
  actions: unknown,
  options: PlayOptions = {},
): Promise<Event[]> {
  checkOptions('synode.play', options, SHAPE);
  const actionFor = checkActions(actions, compileJourneys(journeys));
  const events = eventsOfOneUser(synode, journeys, options);
  testRecord().journeys = journeys;

  for (const event of events) {
    const action = actionFor.get(event.name);
    if (action) await test.step(event.name, () => action(event), { subtitle: show(event.payload) });
  }
  return events;
}

function eventsOfOneUser(synode: Synode, journeys: Journeys, options: PlayOptions): Event[] {
  const { complete, seed = synode.seed, ...others } = options;
  const first = complete ? [] : synode.collect(journeys, { ...others, seed });
  // A first user who does nothing would leave the test with nothing to check.
  if (first.length > 0) return first;
  const run = { ...others, seed, users: USERS_SEARCHED };
  return synode.collect(journeys, { ...run, only: [firstCompleteUser(journeys, run)] });
}
