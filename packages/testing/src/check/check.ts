import type { CollectOptions, Event, EventOf, Fault, Journeys, Seed, TraitsOf } from '@synode/core';
import {
  checkOptions,
  checkValue,
  rules,
  SynodeError,
  warn,
} from '@synode/core/internal/diagnostics';
import { personOf } from '@synode/core/internal/events';
import { collectAsync, collectRules } from '@synode/core/internal/runs';
import { SynodeCheckError } from './check-error.ts';
import { describeCounterexample } from './describe-counterexample.ts';
import { minimise } from './minimise.ts';
import { type Assertion, runAssertion } from './run-assertion.ts';
import { userIndexes } from './user-indexes.ts';

// Leaves room for the run itself within the 5 s that Vitest and Jest give a test.
const DEFAULT_TIME_BUDGET = 2_000;

/** The options of `check`: those of `collect`, the order of events, and how to shrink. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- Options with no type argument fit every journey.
export interface CheckOptions<E extends Event = Event, Traits = any> extends CollectOptions<
  E,
  Traits
> {
  /** `'time'` interleaves the users' events by timestamp. The default, `'user'`, gives one user's after another's. */
  readonly order?: 'user' | 'time';
  /** The default, `'users'`, removes users or whole groups, and their last events. `'events'` removes any single event too. */
  readonly shrink?: 'users' | 'events';
  /** The most real time, in milliseconds, to spend on shrinking. The default is 2,000. */
  readonly timeBudget?: number;
}

const SHAPE = {
  ...collectRules,
  order: rules.oneOf('user', 'time'),
  shrink: rules.oneOf('users', 'events'),
  timeBudget: rules.either(rules.number(0), rules.oneOf(Infinity)),
};

/** Runs `assertion` over a run's events. If it fails, rejects with the smallest case that does. */
export function check<J extends Journeys>(
  journeys: J,
  options: CheckOptions<EventOf<J>, TraitsOf<J>> & { seed: Seed },
  assertion: Assertion<EventOf<J>>,
): Promise<void>;
export async function check(
  journeys: Journeys,
  options: CheckOptions & { seed: Seed },
  assertion: Assertion,
): Promise<void> {
  checkOptions('check', options, SHAPE);
  checkValue('check: the third argument', assertion, rules.function);
  const { timeBudget = DEFAULT_TIME_BUDGET, order, shrink, ...runOptions } = options;
  const { seed, faults } = runOptions;
  const dropped: Event[] = [];
  let injected = 0;
  function onFault(fault: Fault): void {
    injected++;
    if (fault.kind === 'drop') dropped.push(fault.event);
    options.onFault?.(fault);
  }
  const run = faults ? { ...runOptions, onFault } : runOptions;
  const events = await collectAsync('check', journeys, run, { order });
  if (events.length === 0) {
    throw new SynodeError(
      'check: the run made no events, so there is nothing to check. ' +
        'Raise users, or see whether only, shard or faults leave none.',
    );
  }

  const failure = await runAssertion(assertion, events);
  if (!failure) {
    if (faults && injected === 0) {
      warn(
        'check passed, but faults affected no event. Raise a rate or users, or widen faults.events.',
      );
    }
    if (order === 'time') warnUnlessInterleaved(events);
    return;
  }
  const removesEvents = shrink === 'events';
  const smallest = await minimise(failure, assertion, { timeBudget, removesEvents });

  const indexes = userIndexes(smallest.replayed, seed, runOptions);
  const counterexample = { ...smallest, seed, only: [...indexes.values()] };
  const origin = { events, dropped, indexes, timeBudget, isByTime: order === 'time' };
  throw new SynodeCheckError(describeCounterexample(counterexample, origin), counterexample);
}

function warnUnlessInterleaved(events: readonly Event[]): void {
  const people = events.map(personOf);
  const turns = people.filter((person, index) => person !== people[index - 1]);
  if (turns.length === 1 || new Set(turns).size < turns.length) return;
  warn(
    "check: order is 'time', but no two users were active at once, so no events were interleaved. " +
      'Raise users, or bring startDate and endDate closer.',
  );
}
