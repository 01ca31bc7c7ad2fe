import type { Event } from '@synode/core';
import { personOf } from '@synode/core/internal/events';
import { formatCount } from '@synode/core/internal/utils';
import { pluralize, truncate } from '../messages/format.ts';
import type { Counterexample } from './check-error.ts';
import { textOf } from './run-assertion.ts';
import { timeline, type TimelineSource } from './timeline.ts';

const MAX_INDEXES = 20;

/** The run that a counterexample came from. */
export interface Origin extends TimelineSource {
  readonly events: readonly Event[];
  readonly timeBudget: number;
}

/** The message of a failed check: what failed, the timeline, and how to replay it. */
export function describeCounterexample(counterexample: Counterexample, origin: Origin): string {
  const { events, only, seed, minimal, cause } = counterexample;
  const size = (list: readonly Event[]): string =>
    `${pluralize(list.length, 'event')} of ${pluralize(new Set(list.map(personOf)).size, 'user')}`;
  const replay = only.length > MAX_INDEXES ? 'error.only' : `[${only.join(', ')}]`;
  return [
    `check failed with ${size(events)}, out of ${size(origin.events)}.`,
    ...summarizeError(cause),
    '',
    ...timeline(events, origin),
    '',
    ...(minimal
      ? []
      : [
          `The time budget of ${formatCount(origin.timeBudget)} ms ended, so this is the smallest ` +
            'case so far. Raise timeBudget to go on.',
        ]),
    `To replay it, add { only: ${replay} } to the same options. The seed is ${JSON.stringify(seed)}.`,
  ].join('\n');
}

/** Runners print the whole cause below, so this is its headline and the lines that complete it. */
function summarizeError(cause: unknown): string[] {
  const [headline = '', ...rest] = textOf(cause).split('\n');
  const valueLines = rest.filter((line) => /^(Expected|Received|•) ?.*: ./.test(line)).slice(0, 2);
  return [headline, ...valueLines].map((line) => truncate(line, 200));
}
