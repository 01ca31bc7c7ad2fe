import { checkOptions, checkValue, rules, show, SynodeError } from '@synode/core/internal';
import type { CapturedEvent } from '@synode/trackers';
import { findWanted, waitedInVain, type Wanted, wantedRule } from '@synode/trackers/internal';
import type { Recorder } from './recorder.ts';
import { poll } from './settler.ts';

export interface WaitOptions {
  /** In milliseconds, and 0 for no limit. Default: 10 s, which outlasts every SDK's flush delay. */
  timeout?: number;
}

export async function waitFor(
  recorder: Recorder,
  explain: () => string,
  wanted: Wanted<CapturedEvent>,
  options: WaitOptions = {},
): Promise<CapturedEvent | CapturedEvent[]> {
  checkValue('analytics.waitFor: the first argument', wanted, wantedRule);
  checkOptions('analytics.waitFor', options, { timeout: rules.number(0) });
  const { timeout = 10_000 } = options;
  await poll(
    recorder,
    timeout || Infinity,
    () => findWanted(recorder.events, wanted) !== undefined,
  );
  const { events } = recorder;
  const found = findWanted(events, wanted);
  if (found) return found;

  const names = [...new Set(events.map(({ name }) => name))];
  throw new SynodeError(
    `analytics.waitFor: ${waitedInVain(timeout, wanted, names)}\n\n` +
      (explain() || `Captured ${events.length}, named ${show(names, 400)}.`),
  );
}
