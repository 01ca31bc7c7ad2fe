import type { Event } from '@synode/core';
import { copyDeep, SynodeError } from '@synode/core/internal';

/** Fails by throwing, rejecting or returning `false`. It is called many times, with fresh copies. */
export type Assertion<E extends Event = Event> = (events: E[]) => unknown;

/** Some events, and what the assertion threw for them. */
export interface Failure {
  readonly events: readonly Event[];
  readonly cause: unknown;
}

/** Runs `assertion` on a copy of `events`. Resolves to `null` if it holds. */
export async function runAssertion(
  assertion: Assertion,
  events: readonly Event[],
): Promise<Failure | null> {
  try {
    if ((await assertion(events.map((event) => copyDeep(event)))) !== false) return null;
    return { events, cause: new SynodeError('The assertion returned false.') };
  } catch (cause) {
    return { events, cause };
  }
}
