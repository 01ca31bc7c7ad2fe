import type { ComparedFunnel, Sides } from '../comparison-data.ts';
import { drawnFunnels } from '../drawn-funnels.ts';
import { countFunnel } from '../page/count-funnel.ts';
import { inferFunnel } from '../page/infer-funnel.ts';
import type { User } from '../page/unpack.ts';
import type { ReportData } from '../report-data.ts';
import { mapSides } from './sides.ts';

/** Counts both sides on each journey's funnel or, with none, on the most common real path. */
export function compareFunnels(
  users: Sides<User[]>,
  journeys: Pick<ReportData, 'funnels' | 'flows'>,
): ComparedFunnel[] {
  const drawn = drawnFunnels(journeys);
  return (drawn.length > 0 ? drawn : [inferFunnel(users[0])]).map((funnel) => {
    const counted = mapSides(users, (side) => countFunnel(funnel, journeys.funnels, side));
    return {
      id: funnel.id,
      requires: funnel.requires,
      // Of all users, so that a difference in how many take the first step shows too.
      totals: mapSides(users, ({ length }) => length),
      rows: funnel.steps.map(({ name, optional }, index) => ({
        label: name,
        optional,
        counts: mapSides(counted, (rows) => rows[index]?.reached.length ?? 0),
      })),
    };
  });
}
