import { entryOf } from '@synode/core/internal/utils';
import type { Comparison, Sides } from '../comparison-data.ts';
import type { User } from '../page/unpack.ts';
import { ascending, histogram } from './histogram.ts';
import { waitScale } from './scales.ts';
import { byShare, menuOf, SIDES } from './sides.ts';

const MAX_PAIRS = 50;

interface Pair {
  from: string;
  to: string;
  counts: Sides;
  waits: Sides<number[]>;
}

/** The time from each event to the same user's next one, by the two names. */
export function compareWaits(users: Sides<User[]>): Pick<Comparison, 'pairs' | 'pairTotals'> {
  const pairs = new Map<string, Map<string, Pair>>();
  const pairTotals: Sides = [0, 0];
  for (const side of SIDES) {
    for (const { events } of users[side]) {
      events.forEach(({ name: to, time }, index) => {
        const before = events[index - 1];
        if (!before) return;
        const from = before.name;
        const following = entryOf(pairs, from, () => new Map<string, Pair>());
        const pair = entryOf(following, to, (): Pair => ({
          from,
          to,
          counts: [0, 0],
          waits: [[], []],
        }));
        pair.counts[side]++;
        pairTotals[side]++;
        // A user who lacks a timestamp is in the order received, in which time can go back.
        if (time !== null && before.time !== null && time >= before.time) {
          pair.waits[side].push(time - before.time);
        }
      });
    }
  }
  const all = [...pairs.values()].flatMap((following) => [...following.values()]);
  const scale = waitScale();
  return {
    pairTotals,
    pairs: menuOf(byShare(all, pairTotals), MAX_PAIRS, (pair) => ({
      ...pair,
      waits: histogram(ascending(pair.waits), scale),
    })),
  };
}
