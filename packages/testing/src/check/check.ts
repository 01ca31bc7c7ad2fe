import type { CollectOptions, Event, EventOf, Journeys, Seed } from '@synode/core';
import { checkOptions, checkValue, rules, SynodeError } from '@synode/core/internal/diagnostics';
import { collectAsync, collectRules } from '@synode/core/internal/runs';
import { groupBy } from '@synode/core/internal/utils';
import { SynodeCheckError } from './check-error.ts';
import { startDeadline } from './deadline.ts';
import { describeCounterexample } from './describe-counterexample.ts';
import { type Assertion, type FailingCase, runAssertion } from './run-assertion.ts';
import { sameFailureAs } from './same-failure.ts';
import { type Case, shrink } from './shrink.ts';
import { userIndexes } from './user-indexes.ts';

// Leaves room for the run itself within the 5 s that Vitest and Jest give a test.
const DEFAULT_TIME_BUDGET = 2_000;

/** The options of `check`: those of `collect`, and a limit on shrinking. */
export interface CheckOptions<E extends Event = Event> extends CollectOptions<E> {
  /** The most real time, in milliseconds, to spend on shrinking. The default is 2,000. */
  readonly timeBudget?: number;
}

/** Runs `assertion` over a run's events. If it fails, rejects with the smallest case that does. */
export function check<J extends Journeys>(
  journeys: J,
  options: CheckOptions<EventOf<J>> & { seed: Seed },
  assertion: Assertion<EventOf<J>>,
): Promise<void>;
export async function check(
  journeys: Journeys,
  options: CheckOptions & { seed: Seed },
  assertion: Assertion,
): Promise<void> {
  checkOptions('check', options, {
    ...collectRules,
    timeBudget: rules.either(rules.number(0), rules.oneOf(Infinity)),
  });
  checkValue('check: the third argument', assertion, rules.function);
  const { timeBudget = DEFAULT_TIME_BUDGET, ...runOptions } = options;
  const { seed } = runOptions;
  const events = await collectAsync('check', journeys, runOptions);
  if (events.length === 0) {
    throw new SynodeError(
      'check: the run made no events, so there is nothing to check. ' +
        'Raise users, or see whether only, shard or faults leave none.',
    );
  }

  const failure = await runAssertion(assertion, events);
  if (!failure) return;
  const smallest = await minimise(failure, assertion, timeBudget);

  const indexes = userIndexes(smallest.events, seed, runOptions);
  const counterexample = { ...smallest, seed, only: [...indexes.values()] };
  const users = new Set(events.map(({ userId }) => userId)).size;
  const origin = { events: events.length, users, indexes, timeBudget };
  throw new SynodeCheckError(describeCounterexample(counterexample, origin), counterexample);
}

async function minimise(
  original: FailingCase,
  assertion: Assertion,
  timeBudget: number,
): Promise<FailingCase & { minimal: boolean }> {
  const isSame = sameFailureAs(original.cause);
  // A run gives its events user by user, so joining these lists keeps the order of delivery.
  const users = [...groupBy(original.events, ({ userId }) => userId).values()];
  const eventsIn = (kept: Case<Event[]>): Event[] =>
    [...kept].flatMap(([events, length]) => events.slice(0, length));

  const search = shrink(new Map(users.map((events) => [events, events.length])));
  const deadline = startDeadline(timeBudget);
  let smallest = original;
  let step = search.next();
  while (!step.done && !deadline.hasPassed()) {
    const failure = await Promise.race([
      runAssertion(assertion, eventsIn(step.value)),
      deadline.passed,
    ]);
    if (failure === undefined) break;
    const stillFails = failure !== null && isSame(failure.cause);
    if (stillFails) smallest = failure;
    step = search.next(stillFails);
  }
  deadline.cancel();
  return { ...smallest, minimal: step.done === true };
}
