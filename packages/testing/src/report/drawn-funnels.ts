import type { Funnel, ReportData } from './report-data.ts';

/** The funnels of the journeys that have no state machine. */
export const drawnFunnels = ({ funnels, flows }: Pick<ReportData, 'funnels' | 'flows'>): Funnel[] =>
  funnels.filter(({ id }) => !flows.some((flow) => flow.id === id));
