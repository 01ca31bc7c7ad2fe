import type { Event } from '@synode/core';
import { personOf } from '@synode/core/internal/events';
import { groupBy } from '@synode/core/internal/utils';
import { startDeadline } from './deadline.ts';
import { type Assertion, type FailingCase, runAssertion } from './run-assertion.ts';
import { sameFailureAs } from './same-failure.ts';
import { dropItems, type Search, shrinkUsers } from './shrink.ts';

/** The smallest failing case that was found in time. */
export interface Minimised extends FailingCase {
  readonly minimal: boolean;
  /** The whole run's events of the users who are needed to replay it. */
  readonly replayed: readonly Event[];
}

export async function minimise(
  original: FailingCase,
  assertion: Assertion,
  { timeBudget, removesEvents }: { timeBudget: number; removesEvents: boolean },
): Promise<Minimised> {
  const isSame = sameFailureAs(original.cause);
  const deadline = startDeadline(timeBudget);
  let smallest = original;

  /** Resolves to whether the search ended before the time did. */
  async function follow<Case>(
    search: Search<Case, unknown>,
    eventsIn: (proposed: Case) => readonly Event[],
  ): Promise<boolean> {
    let step = search.next();
    while (!step.done && !deadline.hasPassed()) {
      const attempt = runAssertion(assertion, eventsIn(step.value));
      const failure = await Promise.race([attempt, deadline.passed]);
      if (failure === undefined) break;
      const stillFails = failure !== null && isSame(failure.cause);
      if (stillFails) smallest = failure;
      step = search.next(stillFails);
    }
    return step.done === true;
  }

  // No run has a member without the rest of their group, and an assertion may fail for that alone.
  const unitOf = (event: Event): string =>
    removesEvents ? personOf(event) : (event.groupId ?? personOf(event));
  const users = groupBy([...original.events.entries()], ([, event]) => unitOf(event));
  const whole = new Map([...users.values()].map((entries) => [entries, entries.length]));
  let minimal = await follow(shrinkUsers(whole), (kept) =>
    [...kept]
      .flatMap(([entries, length]) => entries.slice(0, length))
      .sort(([a], [b]) => a - b)
      .map(([, event]) => event),
  );
  const needed = new Set(smallest.events.map(unitOf));
  const replayed = original.events.filter((event) => needed.has(unitOf(event)));
  if (minimal && removesEvents) {
    minimal = await follow(
      dropItems(smallest.events, (events) => events),
      (events) => events,
    );
  }
  deadline.cancel();
  return { ...smallest, minimal, replayed };
}
