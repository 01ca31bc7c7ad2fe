import type { Funnel } from '../report-data.ts';
import { advance, fromTheStart, type Progress } from './count-funnel.ts';
import type { User } from './unpack.ts';

const MAX_STEPS = 8;

/** The most common path: at each step, the new event that most of those still on it go on to. */
export function inferFunnel(users: readonly User[]): Funnel {
  const names: string[] = [];
  let progress = fromTheStart(users);
  while (names.length < MAX_STEPS) {
    const name = mostCommonNext(progress, names);
    if (name === undefined) break;
    names.push(name);
    progress = advance(progress, name);
  }
  return { id: '', requires: [], steps: names.map((name) => ({ name, optional: false })) };
}

function mostCommonNext(progress: Progress, taken: readonly string[]): string | undefined {
  const tallies = new Map<string, { users: number; distance: number }>();
  for (const [{ events }, from] of progress) {
    const seen = new Set(taken);
    events.slice(from).forEach(({ name }, distance) => {
      if (seen.has(name)) return;
      seen.add(name);
      const tally = tallies.get(name) ?? { users: 0, distance: 0 };
      tallies.set(name, { users: tally.users + 1, distance: tally.distance + distance });
    });
  }
  // Among events that as many users reach, the nearest comes first.
  return [...tallies].sort(([, a], [, b]) => b.users - a.users || a.distance - b.distance)[0]?.[0];
}
