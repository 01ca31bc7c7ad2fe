import type { Comparison, Histogram, Sides } from '../comparison-data.ts';
import type { User } from '../page/unpack.ts';
import type { ReportData } from '../report-data.ts';
import { compareFields } from './compare-fields.ts';
import { compareFunnels } from './compare-funnels.ts';
import { compareStarts } from './compare-starts.ts';
import { compareWaits } from './compare-waits.ts';
import { ascending, histogram } from './histogram.ts';
import { numberScale } from './scales.ts';
import { byShare, mapSides, tally } from './sides.ts';

/** Counts all that the page shows of two sets of users. */
export function compare(
  users: Sides<User[]>,
  journeys: Pick<ReportData, 'funnels' | 'flows'>,
): Comparison {
  const events = mapSides(users, (side) => side.flatMap((user) => user.events));
  const totals = mapSides(events, ({ length }) => length);
  const eventNames = mapSides(events, (side) => side.map(({ name }) => name));
  const names = { totals, rows: byShare(tally(eventNames), totals) };
  const haveSessions = events.every((side) => side.some(({ session }) => session));
  const perUser = (count: (user: User) => number): Histogram => {
    const sorted = ascending(mapSides(users, (side) => side.map(count)));
    return histogram(sorted, numberScale(sorted));
  };

  return {
    users: mapSides(users, ({ length }) => length),
    funnels: compareFunnels(users, journeys),
    names,
    eventsPerUser: perUser((user) => user.events.length),
    sessionsPerUser: haveSessions ? perUser(sessionsOf) : undefined,
    ...compareStarts(users),
    ...compareWaits(users),
    fields: compareFields(events, names),
  };
}

const sessionsOf = ({ events }: User): number =>
  new Set(events.map(({ session }) => session).filter(Boolean)).size;
