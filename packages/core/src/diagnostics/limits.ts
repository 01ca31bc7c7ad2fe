/** A definition or a run that exceeds one of these is almost certainly a mistake. */
export const LIMITS = {
  depth: 32,
  eventsPerUser: 1_000_000,
  groupSize: 1_000_000,
  /** Steps, transitions and visits in a row that make no event. */
  idleSteps: 10_000_000,
  datasetRows: 10_000_000,
  collectedEvents: 5_000_000,
  /** In one payload of `fromSchema`: items, fields, or characters that a pattern gives. */
  drawnValues: 10_000_000,
  drawnCharacters: 50_000_000,
  trafficYears: 100,
} as const;
