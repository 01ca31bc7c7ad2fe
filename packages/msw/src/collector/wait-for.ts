import type { Event } from '@synode/core';
import { checkOptions, checkValue, LONGEST_TIMER, rules, SynodeError } from '@synode/core/internal';
import { findWanted, waitedInVain, type Wanted, wantedRule } from '@synode/trackers/internal';
import { toPath } from '../to-path.ts';
import type { Recording } from './recording.ts';
import type { WaitOptions } from './types.ts';

// Taken before a test can fake them: running an SDK's flush timer must not run out the wait.
const { setTimeout, clearTimeout } = globalThis;

/** Looks at the current recording now, and again whenever one of `watchers` is called. */
export async function waitFor(
  current: () => Recording,
  watchers: Set<() => void>,
  wanted: Wanted,
  options: WaitOptions = {},
): Promise<Event | Event[]> {
  checkValue('collector.waitFor: the first argument', wanted, wantedRule);
  checkOptions('collector.waitFor', options, { timeout: rules.number(0, LONGEST_TIMER) });
  const { timeout = 4000 } = options;

  let wake: (inTime: boolean) => void = () => undefined;
  const watcher = (): void => {
    wake(true);
  };
  const timer = setTimeout(() => {
    wake(false);
  }, timeout || LONGEST_TIMER);
  watchers.add(watcher);
  try {
    do {
      const { events, error } = current();
      if (error) throw error;
      const found = findWanted(events, wanted);
      if (found) return found;
    } while (await new Promise((resolve) => (wake = resolve)));
    throw new SynodeError(explain(current(), wanted, timeout));
  } finally {
    watchers.delete(watcher);
    clearTimeout(timer);
  }
}

function explain(recording: Recording, wanted: Wanted, timeout: number): string {
  const { events, requests, rejected } = recording;
  const names = events.map(({ name }) => name);
  const answers = requests.map(
    ({ method, url, status }) => `${method} ${toPath(url)} → ${status ?? 'waiting'}`,
  );
  const reasons = rejected.map(({ reason }) => reason);
  const lines = [
    `collector.waitFor: ${waitedInVain(timeout, wanted, names)}`,
    tally('Events', names),
    tally('Requests', answers),
  ];
  if (reasons.length > 0) lines.push(tally('Rejected', reasons));
  if (requests.length === 0) {
    lines.push(
      "Check that the handlers are in a listening server, that the sender's URL is the " +
        "collector's url or among a tracker's hosts, and that the sender has flushed.",
    );
  }
  return lines.join('\n');
}

/** The first few distinct items, each with its count. */
function tally(title: string, items: string[]): string {
  const counts = new Map<string, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  const lines = [...counts].slice(0, 6).map(([item, count]) => `\n  ${count} × ${item}`);
  return `${title}: ${items.length}${lines.join('')}${counts.size > lines.length ? '\n  …' : ''}`;
}
