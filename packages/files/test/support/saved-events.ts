/** The events in the workbooks of `fixtures`, and in the Parquet files that are named for a codec. */
export const SAVED_EVENTS = [
  ['e1', 'view', '007', '2026-03-25T09:00:00.001Z', {}],
  ['e2', 'buy', 'NA', '2026-03-25T09:30:15.999Z', { price: 9.99, gift: true }],
].map(([id, name, userId, time, payload]) => ({
  ...{ id, name, userId, sessionId: '' },
  ...{ timestamp: new Date(time), payload },
}));
