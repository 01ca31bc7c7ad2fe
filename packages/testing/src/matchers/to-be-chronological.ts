import { eventsOf, grouped, readTime } from '@synode/core/internal';
import { locate, type Located } from './events/located.ts';
import { faultGroups, type Fault } from './explain/fault-groups.ts';
import { count, quote, share, where } from './explain/words.ts';
import { noEvents, result, type MatcherContext, type MatcherResult } from './result.ts';

const NAME = 'toBeChronological';

interface Timed extends Located {
  readonly time: number;
}

type StepBack = readonly [before: Timed, after: Timed];

export function toBeChronological(this: MatcherContext, received: unknown): MatcherResult {
  const events = eventsOf(received, NAME);
  if (events.length === 0) return noEvents(this, NAME);

  const timed = locate(events).map((located) => ({ ...located, time: timeOf(located) }));
  const backwards = stepsBack(timed, () => 'all');

  return result(NAME, backwards.length === 0, () => {
    if (backwards.length === 0) {
      return [`time never went back in ${count(events.length, 'event')}, but expected it to.`];
    }
    return [
      `${share(backwards.length, events.length, 'event')} went back in time.`,
      ...faultGroups(backwards.map(toFault), 'event'),
      stepsBack(timed, ({ event }) => event.userId).length === 0
        ? [
            "Each user's own events are in order. generate and collect go user by user; stream goes by time.",
          ]
        : [],
    ];
  });
}

function timeOf({ event, index }: Located): number {
  return readTime(event.timestamp, `${NAME}: events[${index}].timestamp`);
}

function stepsBack(timed: readonly Timed[], laneOf: (one: Timed) => unknown): StepBack[] {
  const previous = new Map<unknown, Timed>();
  const found: StepBack[] = [];
  for (const after of timed) {
    const before = previous.get(laneOf(after));
    if (before && after.time < before.time) found.push([before, after]);
    previous.set(laneOf(after), after);
  }
  return found;
}

function toFault([before, after]: StepBack): Fault {
  const whose = before.event.userId === after.event.userId ? 'the same' : 'another';
  const gap = before.time - after.time;
  const iso = ({ time }: Timed): string => new Date(time).toISOString();
  return {
    title: `${quote(after.event.name)} is older than the event before it, of ${whose} user`,
    details: () => [
      ['event', where(after)],
      ['follows', where(before)],
      ['received', `${iso(after)} (${gap < 1 ? 'under 1' : grouped(Math.round(gap))} ms earlier)`],
      ['expected', `${iso(before)} or later`],
    ],
  };
}
