import type { Event } from '@synode/core';
import { SynodeError } from '@synode/core/internal/diagnostics';
import { copyDeep, messageOf } from '@synode/core/internal/utils';

/** Fails by throwing, rejecting or returning `false`. It is called many times, with fresh copies. */
export type Assertion<E extends Event = Event> = (events: E[]) => unknown;

/** Some events, and what the assertion threw for them. */
export interface FailingCase {
  readonly events: readonly Event[];
  readonly cause: unknown;
}

/** Runs `assertion` on a copy of `events`. Resolves to `null` if it holds. */
export async function runAssertion(
  assertion: Assertion,
  events: readonly Event[],
): Promise<FailingCase | null> {
  try {
    if ((await assertion(events.map((event) => copyDeep(event)))) !== false) return null;
    return { events, cause: new SynodeError('The assertion returned false.') };
  } catch (cause) {
    return { events, cause };
  }
}

// eslint-disable-next-line no-control-regex -- A colour code starts with the escape character.
const COLOURS = /\u001b\[[\d;]*m/g;

/** The message of anything thrown, without the colours that Jest and Playwright put in it. */
export function textOf(thrown: unknown): string {
  return messageOf(thrown).replace(COLOURS, '').trim();
}
