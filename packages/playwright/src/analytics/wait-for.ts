import { checkOptions, checkValue, nearest, rules, show, SynodeError } from '@synode/core/internal';
import type { CapturedEvent } from '@synode/trackers';
import type { Recorder } from './recorder.ts';
import { poll } from './settler.ts';

export type Wanted = string | number | ((event: CapturedEvent) => boolean);

export interface WaitOptions {
  /** In milliseconds, and 0 for no limit. Default: 10 s, which outlasts every SDK's flush delay. */
  timeout?: number;
}

const wantedRule = rules.custom(
  "an event's name, a function or a count",
  rules.either(rules.text, rules.function, rules.integer(1)).test,
);

function find(
  events: CapturedEvent[],
  wanted: Wanted,
): CapturedEvent | CapturedEvent[] | undefined {
  if (typeof wanted === 'number') return events.length >= wanted ? events : undefined;
  return events.find(typeof wanted === 'string' ? ({ name }) => name === wanted : wanted);
}

function describe(wanted: Wanted): string {
  if (typeof wanted === 'number') return wanted === 1 ? 'an event' : `${wanted} events`;
  return typeof wanted === 'string' ? show(wanted) : 'a matching event';
}

export async function waitFor(
  recorder: Recorder,
  explain: () => string,
  wanted: Wanted,
  options: WaitOptions = {},
): Promise<CapturedEvent | CapturedEvent[]> {
  checkValue('analytics.waitFor: the first argument', wanted, wantedRule);
  checkOptions('analytics.waitFor', options, { timeout: rules.number(0) });
  const { timeout = 10_000 } = options;
  await poll(recorder, timeout || Infinity, () => find(recorder.events, wanted) !== undefined);
  const { events } = recorder;
  const found = find(events, wanted);
  if (found) return found;

  const names = [...new Set(events.map(({ name }) => name))];
  const guess = typeof wanted === 'string' && nearest(wanted, names);
  throw new SynodeError(
    `analytics.waitFor: waited ${timeout} ms for ${describe(wanted)}.` +
      `${guess ? ` Did you mean ${show(guess)}?` : ''}\n\n` +
      (explain() || `Captured ${events.length}, named ${show(names, 400)}.`),
  );
}
